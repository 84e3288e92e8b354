import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHANNEL_PLANS_MHZ, CLUTTER, simulateSite } from '@tagrange/simulator';
import { describe, expect, it } from 'vitest';
import { scratch, tagrange, tagrangeJson } from './support/command';
import { dataDir, lacksRealData } from './support/needs';
import { configured, serve } from './support/serve';
import { until } from './support/until';

const SORTED = CHANNEL_PLANS_MHZ.fcc;
const room = simulateSite({ seed: 5, reader: 'dock', slopeSign: -1, clutter: CLUTTER.office });
const OLD_TABLE = simulateSite({ seed: 6 }).hopTableMhz;

/** Five still tags for 22 s, as JSON lines from a reader that numbers its channels by this table. */
function log(atS, hopTableMhz = room.hopTableMhz) {
  return [1, 1.7, 2.3, 3.1, 3.8]
    .flatMap((distanceM, i) =>
      room.scan({ epc: `A${i}`, distanceM, durationS: 22, startUs: 1_772_352_000e6 + atS * 1e6 }),
    )
    .map(({ epc, reader, timeUs, frequencyMhz, phaseRad, rssiDbm }) =>
      JSON.stringify({
        epc,
        reader,
        time: timeUs,
        channelIndex: 1 + hopTableMhz.indexOf(frequencyMhz),
        phaseRad,
        rssiDbm,
      }),
    )
    .join('\n');
}

function fileWith(text) {
  const path = join(scratch(), 'log.txt');
  writeFileSync(path, text);
  return path;
}

const statusesIn = async (site) => [...new Set((await tagrangeJson(['history'], site)).map(({ status }) => status))];

describe('hop-table', () => {
  it('prints a config with which the same log imports, and makes no database', async () => {
    const [file, cwd] = [fileWith(log(0)), scratch()];
    const { stdout } = await tagrange(['hop-table', file], { cwd });
    expect(readdirSync(cwd)).toEqual([]);
    const site = { cwd: configured(/^readers:.*\]$/ms.exec(stdout)[0]) };
    await tagrangeJson(['import', file], site);
    const reads = await tagrangeJson(['export'], site);
    expect(reads.every((read) => read.frequencyMhz === room.hopTableMhz[read.channelIndex - 1])).toBe(true);
  });

  it.each([
    [1, 'Only', () => [fileWith(log(0).split('\n').slice(0, 100).join('\n'))]],
    [1, '--band', () => [fileWith(log(0)), '--band', 'china']],
    [1, '--reader', () => [fileWith(log(0)), fileWith(log(0).replaceAll('dock', 'gate'))]],
    [1, 'no such file', () => ['missing.csv']],
    [2, '--band takes', () => [fileWith(log(0)), '--band', '900,901,0.3']],
    [2, 'No reads are stored', () => []],
  ])('exits with %d, and says "%s"', async (code, text, args) => {
    expect(await tagrange(['hop-table', ...args(), '--json'])).toEqual({
      code,
      stdout: '',
      stderr: expect.stringContaining(text),
    });
  });

  it('mends reads that cannot show their order with a table that is given later', async () => {
    const site = { cwd: scratch() };
    await tagrangeJson(['import', fileWith(log(0).split('\n').slice(0, 100).join('\n'))], site);
    expect((await tagrange(['hop-table', '--mend'], site)).code).toBe(1);
    expect(await tagrangeJson(['hop-table', '--mend', '--hop-table', OLD_TABLE.join()], site)).toMatchObject({
      mended: 100,
    });
    writeFileSync(join(site.cwd, 'tagrange.yaml'), `readers: [{name: dock, hopTableMhz: [${room.hopTableMhz}]}]`);
    await tagrangeJson(['hop-table', '--mend'], site);
    const reads = await tagrangeJson(['export'], site);
    expect(reads.filter((read) => read.frequencyMhz === room.hopTableMhz[read.channelIndex - 1])).toHaveLength(100);
  });

  it('follows a reader that changes its order while serve runs', async () => {
    const cwd = configured(`readers: [{name: dock, hopTableMhz: [${OLD_TABLE}]}]`);
    const served = await serve([], { cwd });
    const kinds = async () => (await served.status()).problems.map(({ kind }) => kind);
    try {
      for (const body of [log(0, OLD_TABLE), log(22)])
        await fetch(`${served.httpUrl}/api/reads/dock`, { method: 'POST', body });
      await until('the table to be blamed', async () => (await kinds()).includes('wrong-hop-table'));
      expect((await tagrange(['status'], { cwd })).stdout).toMatch(/Reader dock: Its hop table is wrong.*--mend/);
      expect(await statusesIn({ cwd })).toEqual(['uncalibrated', 'no-phase']);

      expect(await tagrangeJson(['hop-table', '--reader', 'dock', '--mend'], { cwd })).toMatchObject({
        hopTableMhz: room.hopTableMhz,
        leftAlone: [{ since: null, until: expect.stringContaining('08:00:2') }],
      });
      expect(await statusesIn({ cwd })).toEqual(['uncalibrated']);
      expect(await kinds()).toEqual([]);
    } finally {
      await served.stop();
    }
  }, 120_000);
});

describe.skipIf(lacksRealData())('hop-table on real logs', () => {
  const filesIn = (folder) => readdirSync(join(dataDir, folder)).map((name) => join(dataDir, folder, name));

  it('blames the sorted table of data/hops, and finds one under which every scan has a slope', async () => {
    const site = { cwd: scratch() };
    await tagrangeJson(['import', ...filesIn('hops'), '--hop-table', SORTED.join()], site);
    expect(await tagrangeJson(['history'], site)).toMatchObject(
      Array(7).fill({ status: 'no-phase', reason: expect.stringContaining('hop table is wrong') }),
    );
    const points = (await tagrangeJson(['track'], site)).flatMap((track) => track.points);
    expect(points.filter(({ velocityMps }) => Math.abs(velocityMps) > 0.05)).toEqual([]);
    expect(await tagrangeJson(['hop-table', ...filesIn('hops'), '--mend'], site)).toMatchObject({ mended: 9405 });
    const slopes = (await tagrangeJson(['history'], site)).map(({ slopeRadPerMhz }) => slopeRadPerMhz);
    expect(slopes.filter((slope) => slope < -0.3)).toHaveLength(7);
    // Physics gives 0.077 rad/MHz for the 6 ft between the first scan and the last.
    expect(slopes[0] - slopes[6]).toBeGreaterThan(0.04);
  }, 120_000);

  it('recovers the order that data/path was shuffled by', async () => {
    const files = filesIn('path')
      .filter((_, i) => i % 6 === 0)
      .map((path) =>
        fileWith(readFileSync(path, 'utf8').replace(/^"(9[\d.]+)"/gm, (_, mhz) => 1 + OLD_TABLE.indexOf(Number(mhz)))),
      );
    expect(await tagrangeJson(['hop-table', ...files])).toEqual({ hopTableMhz: OLD_TABLE });
  }, 120_000);

  it('refuses data/walks, whose reads are stored all the same', async () => {
    const files = filesIn('walks').filter((path) => path.includes('MoveTest'));
    expect(await tagrange(['hop-table', ...files])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('cannot be worked out'),
    });
    const rows = files.reduce((sum, file) => sum + readFileSync(file, 'utf8').trim().split('\n').length - 1, 0);
    const { stored, duplicates, rejected } = await tagrangeJson(['import', ...files]);
    expect([stored + duplicates, rejected]).toEqual([rows, 0]);
  }, 120_000);
});
