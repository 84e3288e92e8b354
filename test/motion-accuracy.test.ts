import { describe, expect, it } from 'vitest';
import { pathScans } from '../bench/accuracy/recordings';
import { circle } from '../bench/motion/circle';
import { accuracy, pushes } from '../bench/motion/trips';
import { stillLogs, walks } from '../bench/motion/walks';
import { lacksRealData } from './support/needs';

describe.skipIf(lacksRealData())('motion in real recordings, through the command', { timeout: 300_000 }, () => {
  it('follows trips through real echoes', async () => {
    const groups = await accuracy(await pathScans());
    for (const group of Object.values(groups)) {
      expect(group.held).toBeGreaterThan(0.97);
      expect(group['displacement m']).toBeLessThanOrEqual(0.015);
      expect(group['distance m']).toBeLessThanOrEqual(0.12);
    }
    expect(groups.all['speed m/s']).toBeLessThanOrEqual(0.05);
    expect(groups.all.covered).toBeGreaterThanOrEqual(0.92);
  });

  it('measures pushes with no calibration', async () => {
    const errorsM = await pushes(await pathScans());
    expect(errorsM.reduce((a, b) => a + b) / errorsM.length).toBeLessThanOrEqual(0.015);
  });

  it('stays on a circle, and closes the lap or says that it lost the phase', async () => {
    const { missesM, ends } = await circle();
    expect(Math.max(...missesM)).toBeLessThanOrEqual(0.04);
    expect(ends.filter(({ displacementM, losses }) => losses === 0 && Math.abs(displacementM) > 0.015)).toEqual([]);
  });

  it('follows walks whose hop table is unknown', async () => {
    const { headed, missM, crossed, passages } = await walks();
    expect(Math.min(headed, crossed, passages)).toBeGreaterThanOrEqual(0.9);
    expect(missM).toBeLessThanOrEqual(0.3);
  });

  it('takes no still tag through a gate', async () => {
    expect((await stillLogs()).farCrossings).toBe(0);
  });
});
