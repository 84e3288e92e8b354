import { describe, expect, test } from 'vitest';
import { Z_LIMIT } from './support/geweke';
import { SUBJECTS } from './support/subjects';

const CHAINS = 1000;
const PLANTED_CHAINS = 500;

describe.each(SUBJECTS)('the $name sampler', (subject) => {
  test('keeps the joint distribution of parameters and data', () => {
    const { statistic, z } = subject.worstDrift(CHAINS);
    expect(z, statistic).toBeLessThan(Z_LIMIT);
    expect(subject.metropolisSteps).not.toEqual([]);
  });

  test.each(subject.metropolisSteps)('fails with a wrong acceptance ratio in %s', (step) => {
    expect(subject.worstDrift(PLANTED_CHAINS, step).z).toBeGreaterThan(Z_LIMIT);
  });
});
