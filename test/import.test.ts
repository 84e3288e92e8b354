import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { MeasuredPoint, Rejected, Status } from '@tagrange/contract';
import { describe, expect, it } from 'vitest';
import { scratch, tagrange, tagrangeJson } from './support/command';
import { csvFile, sweeps } from './support/feed';
import { dataDir, lacksRealData } from './support/needs';
import { configured } from './support/serve';

const HEADER = 'epc,reader,antenna,time,frequency_mhz,phase_rad,rssi_dbm,distance_m';

function folderWith(files: Record<string, string>, cwd = scratch()): { cwd: string } {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return { cwd };
}

async function exportedRows(site: { cwd: string }): Promise<string[]> {
  return (await tagrange(['export'], site)).stdout.trimEnd().split('\n').slice(1);
}

describe('import', () => {
  it('keeps a bad row for inspection, stores the rest, and adds nothing the second time', async () => {
    const good = '30AB,dock,1,2026-03-01T08:00:00.120Z,915.25,2.41,-58.5,';
    const bad = good.replace('2.41', '7.5');
    const site = folderWith({ 'a.csv': `${HEADER}\n${bad}\n${good}\n` });
    const first = await tagrange(['import', 'a.csv', '--json'], site);
    expect([first.code, JSON.parse(first.stdout)]).toEqual([0, { stored: 1, duplicates: 0, rejected: 1 }]);
    expect(first.stderr).toContain('a.csv, line 2: The phase 7.5 is outside');
    expect(await tagrangeJson(['import', 'a.csv'], site)).toEqual({ stored: 0, duplicates: 1, rejected: 1 });
    expect(await tagrangeJson<Status>(['status'], site)).toMatchObject({ reads: 1, scans: 1 });
    expect(await tagrangeJson<Rejected[]>(['status', '--rejected'], site)).toMatchObject([
      { source: 'a.csv, line 2', text: bad },
    ]);
  });

  it('fills in only what the file lacks, from flags and the config', async () => {
    const files = {
      'bare.csv': 'epc,time,channel_index\n30ab,2026-03-01 09:00:00,2\nFF,2026-03-01 09:00:00,1\n',
      'full.csv': `${HEADER}\n30AB,gate,1,2026-03-01T08:00:01Z,915.25,,,\n`,
    };
    const site = folderWith(files, configured('readers: [{name: dock, hopTableMhz: [915.25, 903.75]}]'));
    const flags = ['--reader', 'dock', '--antenna', '3', '--timezone', 'Europe/Berlin', '--epc', '30-ab'];
    await tagrangeJson(['import', 'bare.csv', 'full.csv', ...flags], site);
    expect(await exportedRows(site)).toEqual([
      '30AB,dock,3,2026-03-01T08:00:00.000Z,903.75,,,,2',
      '30AB,gate,1,2026-03-01T08:00:01.000Z,915.25,,,,',
    ]);
  });

  it('shows what it understood in a dry run, and makes no database', async () => {
    const site = folderWith({ 'a.csv': 'Tag ID;Time;Freq;Phase (deg);Note\n30AB;14.03.2026 08:00:00;915,25;90;x\n' });
    const { code, stdout } = await tagrange(['import', '--dry-run', 'a.csv'], site);
    expect(code).toBe(0);
    expect(stdout).toMatch(/phase +Phase \(deg\) \(degrees\)\n +unused +Note/);
    expect(stdout).toContain('"time":"2026-03-14T08:00:00.000Z","frequencyMhz":915.25');
    expect(readdirSync(site.cwd)).toEqual(['a.csv']);
  });

  it('names the fault of each bad file, and still imports the good one', async () => {
    const site = folderWith({
      'empty.csv': '',
      'dates.csv': 'epc,time\n30,03/04/2026 08:00:00\n',
      'index.csv': 'epc,time,channel_index\n31,2026-03-01 08:00:00,7\n',
      'good.csv': 'epc,time\n30,2026-03-01 08:00:00\n',
    });
    const files = ['missing.csv', 'empty.csv', 'dates.csv', 'index.csv', 'good.csv'];
    const { code, stdout, stderr } = await tagrange(['import', ...files, '--json'], site);
    expect([code, JSON.parse(stdout).stored]).toEqual([1, 2]);
    expect(stderr).toMatch(/no such file.*empty.csv is empty.*--date-order.*hopTableMhz/s);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it.each([
    '--distance=far',
    '--timezone=Mars/Base',
    '--encoding=morse',
    '--hop-table=1,2',
    '--start=soon',
    '--reader=',
  ])('takes %s for wrong usage', async (flag) => {
    expect((await tagrange(['import', 'a.csv', flag])).code).toBe(2);
  });
});

describe('import --distance', () => {
  const meant = sweeps(1);

  it('leaves stray tags unmarked, and says so', async () => {
    const site = { cwd: scratch() };
    const file = csvFile([...meant, ...sweeps(1, 1).slice(0, 30)]);
    const { stderr } = await tagrange(['import', file, '--distance', '120cm'], site);
    expect(stderr).toMatch(/1 stray tag.*A001/);
    expect(await tagrangeJson<MeasuredPoint[]>(['points'], site)).toMatchObject([{ epc: 'A000', distanceM: 1.2 }]);
    expect(await exportedRows(site)).toHaveLength(meant.length + 30);
  });

  it('warns where several tags are heard about as often', async () => {
    const { stderr } = await tagrange(['import', csvFile(sweeps(2)), '--distance', '2', '--dry-run']);
    expect(stderr).toMatch(/Warning: 2 tags .* --epc/);
  });

  it('marks reads that are stored already, and doubles none', async () => {
    const [site, file] = [{ cwd: scratch() }, csvFile(meant)];
    await tagrangeJson(['import', file], site);
    expect(await tagrangeJson(['import', file, '--distance', '4ft'], site)).toMatchObject({ stored: 0 });
    expect(await tagrangeJson(['points'], site)).toMatchObject([{ distanceM: 1.2192, reads: meant.length }]);
  });

  it("does not overwrite a file's own distances", async () => {
    const file = csvFile(meant.map((read) => ({ ...read, distanceM: 1.2 })));
    const { code, stderr } = await tagrange(['import', file, '--distance', '3']);
    expect([code, stderr]).toEqual([1, expect.stringContaining('distances of its own')]);
  });
});

describe('export', () => {
  it('gives CSV and JSON that import as the same reads, and guards names against spreadsheets', async () => {
    const names = ['=HYPERLINK("x")', "'=quoted", '-1', '@a,b;c', "Küche'); DROP TABLE reads;--"];
    const reads = names.map((reader, i) => ({
      epc: '1E5',
      reader,
      antenna: i,
      time: '2000-01-01T00:00:00.000123Z',
      frequencyMhz: 915.25,
      phaseRad: i === 0 ? null : Math.PI / i,
      rssiDbm: -58.5,
      distanceM: i === 0 ? undefined : 0.1 * i,
    }));
    const site = folderWith({ 'a.json': JSON.stringify(reads) });
    await tagrangeJson(['import', 'a.json'], site);
    const [csv, json] = [
      (await tagrange(['export'], site)).stdout,
      (await tagrange(['export', '--json'], site)).stdout,
    ];
    expect(JSON.parse(json).sort((a, b) => a.antenna - b.antenna)).toEqual(reads);
    expect(csv).not.toMatch(/^1E5,"?[=+\-@]/m);

    const copy = folderWith({ 'a.csv': csv, 'a.json': json });
    expect(await tagrangeJson(['import', 'a.csv', 'a.json'], copy)).toEqual({ stored: 5, duplicates: 5, rejected: 0 });
    expect((await tagrange(['export'], copy)).stdout).toBe(csv);
  });
});

describe.skipIf(lacksRealData())('the real recordings import untouched', () => {
  it('lab', async () => {
    const site = { cwd: scratch() };
    const counts = await tagrangeJson(['import', join(dataDir, 'lab.csv')], site);
    expect(counts).toEqual({ stored: 10_171, duplicates: 0, rejected: 0 });
    expect(await tagrangeJson(['status'], site)).toMatchObject({ reads: 10_171, scans: 22 });
  });

  it.each(['path', 'flips'])('%s', async (name) => {
    const files = readdirSync(join(dataDir, name)).map((file) => join(dataDir, name, file));
    const rows = files.reduce((sum, file) => sum + readFileSync(file, 'utf8').trim().split('\n').length - 1, 0);
    const { code, stdout, stderr } = await tagrange(['import', ...files, '--json']);
    const { stored, duplicates, rejected } = JSON.parse(stdout);
    expect([code, stderr, stored + duplicates, rejected]).toEqual([0, '', rows, 0]);
  });
});
