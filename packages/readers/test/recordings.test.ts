import { describe, expect, it } from 'vitest';
import { mappingSchema } from '../src';
import { HOP_TABLE_MHZ, PLAIN, readAll, readFrom, TIME_US, VENDOR_READ, VENDORS } from './support';

const READ = { ...VENDOR_READ, reader: 'default', phaseRad: 1.5, rssiDbm: -61.5 };
const HEADER = 'epc,antenna,time,frequency_mhz,phase_rad,rssi_dbm\n';
const ROW = '3000FBFF,2,2026-03-01T08:00:00.120Z,903.75,1.5,-61.5\n';

describe('known layouts', () => {
  const names = '// Timestamp, EPC, TID, Antenna, RSSI, Frequency, Hostname, PhaseAngle, DopplerFrequency';
  const top = '// 01/03/2026 10.00.00\r\n// ReaderName=bench, AntennaIDs=1,2\r\n';
  const stamp = '2026-03-01T10:00:00.1200000+02:00';

  it.each([
    `${names}\r\n${stamp},3000FBFF,,2,-61.5,903.75,bench,1.5,`,
    `${names}\r\n${stamp},3000FBFF,,2,"-61,5","903,75",bench,"1,5",`,
    `${names}\r\n${stamp};3000FBFF;;2;-61,5;903,75;bench;1,5;`,
    `${names}, CRHandle\r\n${stamp};3000FBFF;;2;-61,5;903,75;bench;1,5;;7`,
    `"${names}",,\r\n${stamp},3000FBFF,,2,-61.5,903.75,bench,1.5,`,
  ])('ItemTest: %#', async (rest) => {
    expect(await readAll(`${top}${rest}\r\n`)).toEqual({
      reads: [{ ...READ, reader: 'bench' }],
      rejected: [],
      format: 'ItemTest export',
      notes: '',
    });
  });

  it('ItemTest without phase', async () => {
    const { reads } = await readAll(`${top}${names}\n${stamp},3000FBFF,,2,-61.5,903.75,,,\n`);
    expect(reads).toEqual([{ ...READ, phaseRad: null }]);
  });

  it.each([
    '"CHANNEL","DOPPLER","EPC","PHASE","RSSI","TIME"\n"903.75","0.0","3000 FBFF","1.5","-61.5","2026-03-01 08:00:00.12"',
    `\uFEFFEPC,Timestamp,ChannelInMhz,PeakRssiInDbm,PhaseAngleInRadians\n3000 FBFF,${TIME_US},903.75,-61.5,1.5`,
    'Tag ID|Date|Time|Freq (kHz)|Phase [rad]|RSS\n0x3000fbff|01.03.2026|08:00:00,12|903750|1,5|-61,5',
    `tag.Epc,LastSeenTime,FirstSeenTime,tag.ChannelInMhz,PhaseRad,RSSI\n3000FBFF,0,${TIME_US},903.75,1.5,-61.5`,
  ])('Octane and others: %#', async (text) => {
    expect((await readAll(`${text}\n`, { antenna: 2 })).reads).toEqual([READ]);
  });

  const sllurpCsv = `timestamp,antenna,rssi,epc,phase_angle,channel_index,doppler_frequency\n${TIME_US / 1e6},2,-61,b'3000fbff',1024,2,9\n`;
  const sllurpLog = [
    "2026-03-01 08:00:00,001 sllurp.llrp: INFO: starting with {'Antennas': [1, 2]}",
    "2026-03-01 08:00:00,130 sllurp.verb.inventory: INFO: saw tag(s): [{'AntennaID': (2,),",
    `  'ChannelIndex': 2, 'EPC-96': b'3000fbff', 'ImpinjRFPhaseAngle': 1024, 'ROSpecID': None,`,
    `  'LastSeenTimestampUTC': ${TIME_US}L, 'PeakRSSI': -61}]`,
    '2026-03-01 08:00:01,000 sllurp.llrp: INFO: stopping politely\n',
  ].join('\n');

  it.each([sllurpCsv, sllurpLog])('sllurp, which needs a hop table: %#', async (text) => {
    const options = { reader: 'dock', hopTableMhz: HOP_TABLE_MHZ };
    expect(await readAll(text, options)).toMatchObject({ reads: [VENDOR_READ], rejected: [] });
    expect(await readAll(text)).toMatchObject({ reads: [{ frequencyMhz: null, channelIndex: 2 }], rejected: [] });
  });

  it('a place in any unit, but never half of one', async () => {
    const { reads, rejected } = await readAll(
      `epc,time,X (cm),y_ft\n30,${PLAIN.time},-150,10\n30,${PLAIN.time},,\n30,${PLAIN.time},2,\n`,
    );
    expect(reads.map(({ placeM }) => placeM)).toEqual([[-1.5, 3.048], undefined]);
    expect(rejected).toMatchObject([{ line: 4, reason: expect.stringContaining('both an x and a y') }]);
  });

  it('JSON lines and arrays of every vendor', async () => {
    const messages = Object.values(VENDORS);
    for (const text of [
      messages.map((message) => JSON.stringify(message)).join('\n'),
      JSON.stringify(messages, null, 2),
    ]) {
      const { reads, rejected } = await readAll(text, { reader: 'dock', hopTableMhz: HOP_TABLE_MHZ });
      expect([reads, rejected]).toEqual([Object.keys(VENDORS).map(readFrom), []]);
    }
  });

  it.each([
    [
      'Export\nKennung;Takt;Winkel\n',
      { epc: 'kennung', frequency: 'Takt', phase: { field: 'Winkel', unit: 'degrees' } },
    ],
    ['', { epc: 1, frequency: 2, phase: { field: 3, unit: 'degrees' } }],
  ])('a mapped table: %#', async (header, fields) => {
    const mapping = mappingSchema.parse(fields);
    const { reads } = await readAll(`${header}3000FBFF;903,75;90\n`, {
      startUs: TIME_US,
      settingsOf: () => ({ mapping }),
    });
    expect(reads).toEqual([{ ...VENDOR_READ, reader: 'default', antenna: 1, rssiDbm: null }]);
  });
});

describe('a file without times', () => {
  const log = (phase: number) => `epc,Channel,PeakRSSI,PhaseAngle\n${`3000 FBFF,921.375,-56.5,${phase}\n`.repeat(2)}`;
  const timesOf = async (text: string) => (await readAll(text)).reads.map(({ timeUs }) => timeUs);

  it('keeps equal rows apart, repeatably, and far from another file', async () => {
    const [first, second] = await timesOf(log(1));
    expect(second - first).toBe(10_000);
    expect(await timesOf(log(1).replaceAll('\n', '\r\n'))).toEqual([first, second]);
    expect(Math.abs((await timesOf(log(2)))[0] - first)).toBeGreaterThan(3600e6);
    expect((await readAll(log(1))).notes).toContain('--start');
  });

  it('counts elapsed times from the start, once their unit is known', async () => {
    const text = 'epc,time,frequency_mhz\n30,0.5,903.75\n';
    await expect(readAll(text)).rejects.toThrow('--time-unit');
    expect((await readAll(text, { timeUnit: 's', startUs: TIME_US })).reads[0].timeUs).toBe(TIME_US + 500_000);
  });

  it('takes elapsed times for seconds only if no reader could be any faster', async () => {
    const paced = (step: number) => `epc,time\n${Array.from({ length: 300 }, (_, i) => `30,${i * step}\n`).join('')}`;
    const { reads, notes } = await readAll(paced(0.0075), { startUs: TIME_US });
    expect([reads[3].timeUs, notes]).toEqual([TIME_US + 22_500, expect.stringContaining('only seconds')]);
    await expect(readAll(paced(7.5))).rejects.toThrow('--time-unit');
  });
});

describe('what is ambiguous', () => {
  const dated = (...dates: string[]) => `epc,time\n${dates.map((date) => `30,${date} 08:00:00.12\n`).join('')}`;

  it('asks for the order of day and month, unless any row shows it', async () => {
    await expect(readAll(dated('01/03/2026'))).rejects.toThrow(/line 2.*--date-order/);
    expect((await readAll(dated('01/03/2026'), { dateOrder: 'dmy' })).reads[0].timeUs).toBe(TIME_US);
    expect((await readAll(dated(...Array(3000).fill('03/01/2026'), '03/13/2026'))).reads[0].timeUs).toBe(TIME_US);
  });

  const sweep = (name: string, phases: number[], stepMhz = 0.5) =>
    `epc,time,frequency,${name}\n${phases.map((phase, i) => `30,${PLAIN.time},${903 + i * stepMhz},${phase}\n`).join('')}`;
  const turns = Array.from({ length: 32 }, (_, i) => i / 32);

  it.each([
    ['radians', turns.map((turn) => Number((turn * 6.28).toFixed(2))), 3.14],
    ['degrees', turns.map((turn) => turn * 360), Math.PI],
    ['signed degrees', turns.map((turn) => turn * 360 - 180), 0],
    ['steps', turns.map((turn) => turn * 4096), Math.PI],
  ])('tells %s from their values, and says so', async (_, phases, middleRad) => {
    const { reads, notes } = await readAll(sweep('phase', phases));
    expect(reads).toHaveLength(32);
    expect(reads[16].phaseRad).toBeCloseTo(middleRad, 12);
    expect(notes).toContain('--phase-unit');
  });

  it('asks where small values could be a few degrees', async () => {
    const text = sweep('phase', [1, 2.5, 3], 0);
    await expect(readAll(text)).rejects.toThrow(/radians or degrees.*--phase-unit/);
    expect((await readAll(text, { phaseUnit: 'degrees' })).reads[2].phaseRad).toBeCloseTo(Math.PI / 60, 12);
  });

  it('refuses degrees under a heading of radians, of which a few would pass', async () => {
    await expect(
      readAll(
        sweep(
          'phase_rad',
          turns.map((turn) => turn * 360),
        ),
      ),
    ).rejects.toThrow('likely degrees');
  });

  it('asks for the code page of a name', async () => {
    const bytes = Buffer.from(`epc,reader,time\n30,Küche,${PLAIN.time}\n`, 'latin1');
    expect((await readAll(bytes)).rejected[0].reason).toContain('--encoding');
    expect((await readAll(bytes, { encoding: 'windows-1252' })).reads[0].reader).toBe('Küche');
  });

  it('does not add a row of units to names that have one', async () => {
    const { reads } = await readAll(`epc,time,distance_m,phase\n,,m,deg\n30,${PLAIN.time},2,90\n`);
    expect(reads).toMatchObject([{ distanceM: 2, phaseRad: Math.PI / 2 }]);
  });
});

describe('damage', () => {
  it.each([
    [ROW.replace('1.5,', 'abc,'), /phase "abc"/],
    [ROW.replace('1.5,', '1,5,'), /7 cells/],
    [ROW.replace('2026-03-01T08:00:00.120Z', ''), /no time/],
    [ROW.replace('3000FBFF', '3.0E+23'), /spreadsheets/],
    [`"${ROW}`, /quote/],
    ['3000FBFF,2\n', /cut short/],
  ])('rejects only the row %j', async (bad, reason) => {
    const { reads, rejected } = await readAll(HEADER + ROW + bad + ROW.repeat(30));
    expect(reads).toEqual(Array(31).fill(READ));
    expect(rejected).toEqual([{ line: 3, reason: expect.stringMatching(reason), text: bad.trimEnd() }]);
  });

  it('rejects a row of any length without holding it', async () => {
    const { reads, rejected } = await readAll(`${HEADER}${ROW}${'9'.repeat(2_000_000)}\n${ROW}`);
    expect(reads).toHaveLength(2);
    expect(rejected).toMatchObject([{ line: 3, reason: expect.stringContaining('limit') }]);
  });

  it('allows a line break inside a quoted cell', async () => {
    const { reads } = await readAll(`note,${HEADER}"two\nlines",${ROW},${ROW}`);
    expect(reads).toEqual([READ, READ]);
  });

  it('says that a file is cut off, wherever the cut falls', async () => {
    for (let length = 1; length < ROW.length - 1; length++) {
      const { rejected, notes } = await readAll(HEADER + ROW + ROW.slice(0, length));
      expect(rejected[0]?.reason ?? notes).toContain('cut off');
    }
    const json = await readAll(`[${JSON.stringify(PLAIN)},`);
    expect([json.reads.length, json.rejected[0].reason]).toEqual([1, expect.stringContaining('cut off')]);
  });

  it('does not calibrate on half of a distance', async () => {
    const { reads, rejected } = await readAll(`epc,time,distance_m\n30,${PLAIN.time},2.75\n30,${PLAIN.time},2.7`);
    expect([reads.length, rejected.length]).toEqual([1, 1]);
  });

  it('names a file that has no reads or no header', async () => {
    await expect(readAll(HEADER)).rejects.toThrow('no reads');
    await expect(readAll('x,y\n1,2\n')).rejects.toThrow('no header with an EPC column');
  });
});
