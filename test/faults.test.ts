import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHANNEL_PLANS_MHZ } from '@tagrange/simulator';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratch, tagrange, tagrangeJson } from './support/command';
import { dataDir, lacksRealData } from './support/needs';
import { configured, serve } from './support/serve';
import { until } from './support/until';

const faultsDir = join(dataDir, '../faults');
const SLLURP_TAG = { EPC: '30ab', ChannelIndex: 3, ImpinjRFPhaseAngle: 400, LastSeenTimestampUTC: 1772352000120000 };

function fileWith(text: string): string {
  const path = join(scratch(), 'reads.txt');
  writeFileSync(path, text);
  return path;
}

it('reads a file without a header by the column numbers in the config', async () => {
  const cwd = configured('readers: [{name: gate, mapping: {epc: 1, antenna: 2, time: 3}}]');
  await tagrangeJson(['import', fileWith('30CD,1,1772352000\n30CD,2,1772352001\n'), '--reader', 'gate'], { cwd });
  expect(await tagrangeJson(['export'], { cwd })).toMatchObject([1, 2].map((antenna) => ({ epc: '30CD', antenna })));
});

it('asks for the unit of a phase in steps, and takes the one that it offers', async () => {
  const rows = CHANNEL_PLANS_MHZ.fcc.map((mhz, i) => `30,${1772352000 + i / 5},${mhz},${(32 + 7 * i) % 128}\n`);
  const file = fileWith(`epc,time,frequency,phase\n${rows.join('')}`);
  const { code, stderr } = await tagrange(['import', file]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/ steps-128 .* half-turn-steps-128 /)]);
  const { files } = await tagrangeJson(['import', file, '--phase-unit', 'steps-128', '--dry-run']);
  expect(files[0].firstReads[0].phaseRad).toBe(Math.PI / 2);
  expect((await tagrange(['import', file, '--phase-unit', 'steps-0'])).code).toBe(2);
});

describe('sllurp reads without an antenna', () => {
  it('get a warning on import, unless --antenna names it', async () => {
    const file = fileWith(JSON.stringify(SLLURP_TAG));
    expect((await tagrange(['import', file])).stderr).toMatch(/Warning: .* merged .*sllurp inventory/);
    expect((await tagrange(['import', file, '--antenna', '2'])).stderr).not.toContain('Warning');
  });

  it('show in status when they are live', async () => {
    const served = await serve();
    try {
      await fetch(`${served.httpUrl}/api/reads/dock`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(SLLURP_TAG),
      });
      const problem = await until('the problem', async () =>
        (await served.status()).problems.find(({ kind }) => kind === 'no-antenna'),
      );
      expect(problem).toMatchObject({ reader: 'dock', message: expect.stringContaining('sllurp inventory') });
    } finally {
      await served.stop();
    }
  });
});

describe.skipIf(lacksRealData())('inputs that were made after public reports', () => {
  const lab = { cwd: scratch() };
  beforeAll(async () => {
    await tagrangeJson(['import', join(dataDir, 'lab.csv')], lab);
    await tagrangeJson(['refit'], lab);
  }, 120_000);

  it.each([
    ['phase-128-steps-2.5m.csv', 'steps-128', 1],
    ['phase-64-steps-2.5m.csv', 'half-turn-steps-64', 2],
  ])('%s is refused, and with %s covers the truth', async (name, unit, nth) => {
    const file = join(faultsDir, name);
    expect(await tagrange(['import', file], lab)).toMatchObject({ code: 1, stderr: expect.stringContaining(unit) });
    // The files share their tag and their times.
    const own = fileWith(readFileSync(file, 'utf8').replaceAll('AB01', `AB0${nth}`));
    await tagrangeJson(['import', own, '--phase-unit', unit], lab);
    const [{ intervalM }] = await tagrangeJson(['distance', `AB0${nth}`], lab);
    expect([intervalM[0] < 2.5, intervalM[1] > 2.5]).toEqual([true, true]);
  });

  it.each([
    ['rssi-zero-2.5m.csv', 'AC01', 2.5, /RSSI is stuck/],
    ['merged-reads-2.52m.jsonl', 'AC02', 2.52, /merge.*enableReadFilter/],
  ])('%s gets a warning, and covers the truth or is refused', async (name, epc, truthM, warning) => {
    const own = fileWith(readFileSync(join(faultsDir, name), 'utf8').replaceAll('AB01', epc));
    await tagrangeJson(['import', own, '--reader', 'lab'], lab);
    const [{ intervalM, warnings }] = await tagrangeJson(['distance', epc], lab);
    expect(warnings.join()).toMatch(warning);
    expect(intervalM === null || (intervalM[0] < truthM && truthM < intervalM[1])).toBe(true);
  });

  it.each([
    ['headerless.csv', ['--reader', 'gate', '--config', join(faultsDir, 'headerless.yaml')], '3000AB', 3],
    ['rows-above-header.csv', [], 'AB01', 3],
    ['zebra-fastid.jsonl', [], '3000000000000000000000AB', 2],
  ])('%s is one tag, with every read', async (name, flags, epc, reads) => {
    const { files } = await tagrangeJson(['import', join(faultsDir, name), '--dry-run', ...flags]);
    expect(files).toMatchObject([{ rejected: 0, tags: [{ epc, reads }] }]);
  });

  it('excel-mmss.csv is refused with its cause', async () => {
    const outcome = await tagrange(['import', join(faultsDir, 'excel-mmss.csv')]);
    expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining('a spreadsheet cut the times') });
  });
});
