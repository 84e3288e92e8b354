import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratch, tagrange, tagrangeJson } from './support/command';
import { csvFile } from './support/feed';
import { roomConfig, STOPS_M, sweepAt } from './support/room';

const missM = ([x, y], [trueX, trueY]) => Math.hypot(x - trueX, y - trueY);

describe('tagrange position, on imported scans with no server', () => {
  const cwd = scratch();
  async function position(epc, config) {
    const file = join(scratch(), 'site.yaml');
    writeFileSync(file, JSON.stringify(config));
    return (await tagrangeJson(['position', epc, '--config', file, '--db', 'tagrange.db'], { cwd }))[0];
  }

  beforeAll(async () => {
    writeFileSync(join(cwd, 'tagrange.yaml'), JSON.stringify({ ...roomConfig, tags: [{ epc: 'A4', name: 'Drill' }] }));
    const walk = STOPS_M.flatMap((stopM, stop) => sweepAt('CA1B', stopM, -1 - stop, undefined, true));
    await tagrangeJson(['import', csvFile([...walk, ...sweepAt('A4', [1.5, 3], 0)])], { cwd });
    await tagrangeJson(['refit'], { cwd });
    const moved = [...sweepAt('A2', [1, 1], 0), ...sweepAt('A2', [4, 3], 60, [1, 2])];
    await tagrangeJson(['import', csvFile([...moved, ...sweepAt('A1', [3, 4], 0, [1])])], { cwd });
  });

  it('lists every tag, with its name and zone', async () => {
    const all = await tagrangeJson(['position'], { cwd });
    expect(all.map(({ epc, status }) => `${epc} ${status}`)).toEqual([
      'A1 too-few-antennas',
      'A2 ok',
      'A4 ok',
      'CA1B ok',
    ]);
    expect(all[2]).toMatchObject({ name: 'Drill', stale: true, zones: [{ name: 'West' }] });
    expect(missM(all[2].positionM, [1.5, 3])).toBeLessThan(Math.min(0.3, all[2].radius95M));
    expect(all[0].ring.radiusM).toBeCloseTo(5, 0);
    expect((await tagrange(['position', 'a-4'], { cwd })).stdout).toMatch(
      /A4 \(Drill\) +1\.\d\d, [23]\.\d\d .* West 100%/,
    );
  });

  it('uses only the scans from where the tag is now, and needs the bounds to tell mirror images apart', async () => {
    const walled = await position('A2', roomConfig);
    expect(walled.antennas).toHaveLength(2);
    expect(missM(walled.positionM, [4, 3])).toBeLessThan(0.5);
    const open = await position('A2', { ...roomConfig, room: {} });
    expect(open.status).toBe('ambiguous');
    expect(open.solutions.map(({ positionM }) => Math.round(positionM[1])).sort()).toEqual([-3, 3]);
  });

  it('says what is missing', async () => {
    expect(await position('A4', {})).toMatchObject({ positionM: null, reason: expect.stringContaining('positionM') });
    expect(await tagrangeJson(['position', 'FFFF'], { cwd })).toEqual([]);
    expect((await tagrange(['position', 'xyz'], { cwd })).code).toBe(2);
  });
});
