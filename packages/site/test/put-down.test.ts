import { join } from 'node:path';
import type { Place } from '@tagrange/contract';
import { expect, it } from 'vitest';
import { scratch } from '../../../test/support/command';
import { newest, openTestSite, scanAt, walk } from './fixture';

it('gives a new distance seconds after a tag is put down, and none while it is carried', async () => {
  const site = await openTestSite(join(scratch(), 'site.db'));
  await site.load(walk());
  await site.refit({ trigger: 'command' });
  const distanceM = (timeS: number) => 1.5 + 0.4 * Math.min(4, Math.max(0, timeS - 3));
  const path = (timeS: number): Place => [0.8 * distanceM(timeS), 0.6 * distanceM(timeS)];
  const reads = scanAt(0, { path, durationS: 10 });
  const untilS = (timeS: number) => reads.filter(({ timeUs }) => timeUs - reads[0].timeUs < 1e6 * timeS);

  await site.load(untilS(6.5));
  expect(await newest(site)).toMatchObject({ status: 'moving', distanceM: null });
  await site.load(untilS(10));
  const { status, intervalM, warnings } = await newest(site);
  expect(status).toBe('ok');
  expect(warnings).toContainEqual(expect.stringContaining('just been moved'));
  expect(intervalM[0]).toBeGreaterThan(1.5);
  expect(intervalM[0]).toBeLessThan(3.1);
  expect(intervalM[1]).toBeGreaterThan(3.1);
});
