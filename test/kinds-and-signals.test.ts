import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scoreOf } from '../packages/ranging/src';
import { scratch, tagrange, tagrangeJson } from './support/command';
import { dataDir, lacks, lacksRealData } from './support/needs';

const faultsDir = join(dataDir, '../faults');

/** An item's rows, and a way to write some of them with another EPC or without their distance. */
function item(name, cwd) {
  const [head, ...lines] = readFileSync(join(dataDir, `items/${name}.csv`), 'utf8')
    .trim()
    .split(/\r?\n/);
  const rows = lines.map((line) => line.split(','));
  const write = (file, keep, change = (row) => row) => {
    const kept = rows.filter((row) => keep(Number(row[7])));
    writeFileSync(join(cwd, file), [head, ...kept.map((row) => change(row).join())].join('\n'));
    return file;
  };
  const truthAt = (start) => Number(rows.find((row) => Date.parse(row[3]) === Date.parse(start))[7]);
  return { write, truthAt };
}

describe.skipIf(lacksRealData())('through the command', () => {
  it('ranges water by a calibration on oil, and far better after one scan of its kind', async () => {
    const cwd = scratch();
    const run = (...args) => tagrangeJson([...args, '--config', 'site.yaml'], { cwd });
    writeFileSync(join(cwd, 'site.yaml'), 'kinds: [{ name: Water, epcPrefixes: [E230] }]');
    const [oil, water] = [item('oil', cwd), item('water', cwd)];
    const scoredM = [0.05, 0.2, 0.35, 0.5, 0.8, 0.95, 1.1, 1.25, 1.4];
    await run(
      'import',
      oil.write('oil.csv', (atM) => [0, 0.23, 0.47, 0.74, 0.98, 1.22, 1.46, 1.7].includes(atM)),
      water.write(
        'water.csv',
        (atM) => scoredM.includes(atM),
        (row) => row.with(7, ''),
      ),
    );
    const ranged = async (taught) => {
      await run('refit');
      const estimates = await run('history');
      expect(estimates).toMatchObject(scoredM.map(() => ({ status: 'ok', kind: 'Water', taught })));
      return scoreOf(estimates.map((estimate) => ({ ...estimate, truthM: water.truthAt(estimate.start) })));
    };

    expect((await ranged('none')).coverage95).toBe(1);
    const { stdout } = await tagrange(['history', '--config', 'site.yaml'], { cwd });
    expect(stdout).toMatch(/ok, untaught[\s\S]*One scan narrows it/);
    await run(
      'import',
      water.write(
        'lesson.csv',
        (atM) => atM === 0.62,
        (row) => row.with(0, 'E230FF'),
      ),
    );
    const after = await ranged('kind');
    expect(after.coverage95).toBe(1);
    expect(after.maeM).toBeLessThan(0.08);
  });

  it.skipIf(lacks(`the faulty inputs in ${faultsDir}`, existsSync(faultsDir)))(
    "draws the lab's curve through its points, and covers a stuck RSSI and merged reads",
    async () => {
      const cwd = scratch();
      await tagrangeJson(['import', join(dataDir, 'lab.csv')], { cwd });
      await tagrangeJson(['refit'], { cwd });
      const [{ points, curve }] = await tagrangeJson(['calibrations'], { cwd });
      const above = points.filter(
        ({ distanceM, slopeRadPerMhz }) =>
          slopeRadPerMhz > curve.find((at) => at.distanceM >= distanceM - 0.08).slopeRadPerMhz,
      );
      expect(Math.abs(above.length - points.length / 2)).toBeLessThanOrEqual(4);
      await tagrangeJson(['points', '--plot', 'curve.svg'], { cwd });
      expect(readFileSync(join(cwd, 'curve.svg'), 'utf8')).toContain('phase slope (rad/MHz)');

      const files = ['merged-reads-2.52m.jsonl', 'rssi-zero-2.5m.csv'].map((file) => join(faultsDir, file));
      await tagrangeJson(['import', ...files, '--reader', 'lab'], { cwd });
      const estimates = await tagrangeJson(['history'], { cwd });
      expect(estimates.map(({ warnings }) => warnings)).toEqual([
        [expect.stringContaining('enableReadFilter')],
        [expect.stringContaining('stuck')],
      ]);
      for (const { intervalM } of estimates) {
        expect(intervalM[0]).toBeLessThan(2.5);
        expect(intervalM[1]).toBeGreaterThan(2.52);
      }
    },
  );
});
