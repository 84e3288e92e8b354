import type { Estimate, MeasuredPoint, Refit, StoredCalibration } from '@tagrange/contract';
import { describe, expect, it } from 'vitest';
import { scratch, tagrange, tagrangeJson } from './support/command';
import { calibrationReads, csvFile, sweeps } from './support/feed';
import { configured } from './support/serve';

describe('an empty site', () => {
  it('answers with empty lists, and says how to begin', async () => {
    const site = { cwd: scratch() };
    expect(await tagrangeJson(['distance', '30AB'], site)).toEqual([]);
    expect(await tagrangeJson(['history'], site)).toEqual([]);
    expect((await tagrange(['status'], site)).stdout).toContain('No reads yet');
    expect(await tagrange(['refit'], site)).toMatchObject({ code: 1, stderr: expect.stringContaining('--distance') });
    expect((await tagrange(['calibrations', 'rollback'], site)).code).toBe(1);
  });

  it.each(['distance xyz', 'calibrate 30AB', 'history --last 0', 'points correct 1', 'replay a.csv'])(
    'takes "%s" for wrong usage',
    async (line) => {
      expect((await tagrange(line.split(' '))).code).toBe(2);
    },
  );
});

describe('with no server running', () => {
  it('calibrates, ranges, mends a mistyped point and rolls back', async () => {
    const site = { cwd: configured('tags: [{epc: A001, name: Crate}]') };
    const json = <T>(line: string) => tagrangeJson<T>(line.split(' '), site);
    const text = async (line: string) => (await tagrange(line.split(' '), site)).stdout;
    await tagrangeJson(['import', csvFile([...calibrationReads(), ...sweeps(2)])], site);
    expect(await text('distance A001')).toMatch(/A001 \(Crate\).*uncalibrated.*tagrange calibrate/s);

    const [{ calibrationId: firstId, outcome }] = (await json<Refit>('refit')).antennas;
    expect(outcome).toBe('promoted');
    const [estimate] = await json<Estimate[]>('distance a0-01');
    expect(estimate).toMatchObject({ epc: 'A001', status: 'ok', calibrationId: firstId });
    expect(estimate.intervalM?.[0]).toBeLessThan(1.7);
    expect(estimate.intervalM?.[1]).toBeGreaterThan(1.7);
    expect(await text('distance A001')).toContain(`${estimate.distanceM?.toFixed(2)} m`);
    expect((await json<Estimate[]>('history')).map(({ epc }) => epc).sort()).toEqual(['A000', 'A001']);
    expect(await json('history --last 1')).toEqual((await json<Estimate[]>('history')).slice(-1));

    const { id } = (await json<MeasuredPoint[]>('points'))[2];
    expect(await text(`points correct ${id} --distance 30m`)).toContain('was at 3 m, and is now at 30 m');
    const [{ calibrationId: secondId }] = (await json<Refit>('refit')).antennas;
    expect(await text('points')).toMatch(new RegExp(`Point ${id}: .*mistyped`));

    await json(`calibrations use ${secondId}`);
    expect(await json('calibrations rollback')).toMatchObject({ id: firstId });
    const calibrations = await json<StoredCalibration[]>('calibrations');
    expect(calibrations.map((calibration) => [calibration.id, calibration.inForce])).toEqual([
      [secondId, false],
      [firstId, true],
    ]);

    await json(`points remove ${id}`);
    expect((await json<MeasuredPoint[]>('points')).map(({ distanceM }) => distanceM)).toEqual([1, 2, 4, 5, 6]);
    expect(await json('history CA1B')).toHaveLength(1);
  });
});
