import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mappingSchema } from '../src';
import { decode, PLAIN, readAll, VENDORS } from './support';

const TURN = 2 * Math.PI;
/** A still tag's phase on each of 50 channels, in turns. */
const turnsAt = (start = 0.1, step = 0.057) => Array.from({ length: 50 }, (_, i) => (start + i * step) % 1);
const sweep = (name, phases) =>
  `epc,time,frequency_mhz,${name}\n${phases.map((phase, i) => `30,${1772352000 + i / 5},${902.75 + i / 2},${phase}\n`).join('')}`;
const inSteps = (steps, turns = turnsAt()) => turns.map((turn) => Math.floor(turn * steps));

describe('the unit of a bare phase column', () => {
  it.each([16, 64, 100, 128, 256, 512, 1000, 1024, 2048, 3600, 6283, 65_536])(
    'is asked for at %d steps',
    async (steps) => {
      const text = sweep('phase', inSteps(steps));
      await expect(readAll(text)).rejects.toThrow(/fits several units.*--phase-unit .*steps-\d+/);
      const { reads } = await readAll(text, { phaseUnit: `steps-${steps}` });
      expect(reads.map(({ phaseRad }) => Math.round((phaseRad / TURN) * steps))).toEqual(inSteps(steps));
    },
  );

  it('is never guessed wrongly for a power of two, wherever the phase starts and however it slopes', async () => {
    const share = (min, max) => fc.double({ min, max, noNaN: true });
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 2, max: 16 }), share(0, 1), share(0.021, 0.12), async (bits, start, step) => {
        const phases = inSteps(2 ** bits, turnsAt(start, step));
        const outcome = await readAll(sweep('phase', phases)).catch((error) => error);
        if (outcome instanceof Error) expect(outcome.message).toContain('--phase-unit');
        else expect(outcome.reads[7].phaseRad).toBeCloseTo((TURN * phases[7]) / 2 ** bits, 9);
      }),
    );
  });

  it.each([360, 180])('is found where whole degrees fill 0 to %d', async (top) => {
    const { reads } = await readAll(sweep('phase', inSteps(top)));
    expect(reads[0].phaseRad).toBeCloseTo((top / 3600) * TURN, 9);
  });

  it('is asked for where the values may be turns', async () => {
    await expect(readAll(sweep('phase', turnsAt()))).rejects.toThrow('or turns');
    expect((await readAll(sweep('phase', turnsAt()), { phaseUnit: 'turns' })).reads[0].phaseRad).toBeCloseTo(
      0.1 * TURN,
      9,
    );
  });

  it.each([
    ['half-turn-steps-64', 32, Math.PI / 2],
    ['signed-steps-65536', -32_768, Math.PI],
    ['STEPS-3600', 3600, TURN],
  ])('can be %s in a mapping', async (unit, value, phaseRad) => {
    const mapping = mappingSchema.parse({ epc: 'id', phase: { field: 'angle', unit } });
    expect(decode({ id: '30', angle: value }, { settingsOf: () => ({ mapping }) }).reads[0].phaseRad).toBeCloseTo(
      phaseRad,
      9,
    );
  });
});

describe('a phase column that names its unit', () => {
  it('may be centred on zero', async () => {
    const { reads } = await readAll(
      sweep(
        'phase_rad',
        turnsAt().map((turn) => TURN * (turn - 0.5)),
      ),
    );
    expect([reads.length, reads[0].phaseRad]).toEqual([50, expect.closeTo(0.6 * TURN, 9)]);
  });

  it('is refused if it holds radians under a name of degrees', async () => {
    await expect(
      readAll(
        sweep(
          'phase_deg',
          turnsAt().map((turn) => TURN * turn),
        ),
      ),
    ).rejects.toThrow('likely radians');
  });

  it('may be rounded past the end of its range, but no farther', () => {
    const zebra = (phase) => decode({ ...VENDORS.zebra, data: { ...VENDORS.zebra.data, phase } }).reads[0]?.phaseRad;
    expect([-180.0055, 180.0055, -181].map(zebra)).toEqual([
      expect.closeTo(Math.PI, 3),
      expect.closeTo(Math.PI, 3),
      undefined,
    ]);
    const plain = (phaseRad) => decode({ ...PLAIN, phaseRad }).reads[0]?.phaseRad;
    expect([6.284, -0.0001, 6.31].map(plain)).toEqual([TURN, TURN - 0.0001, undefined]);
  });
});

describe('a cell with its unit', () => {
  it.each([
    ['distance_m', '1.9685 m', 1.9685],
    ['distance_m', '250cm', 2.5],
    ['distance_ft', '2,5 Metres', 2.5],
    ['distance', '5ft 3in', 1.6002],
    ['distance_m', '2 kg', undefined],
  ])('is read under %s: %s', async (name, cell, distanceM) => {
    expect((await readAll(`epc;time;${name}\n30;${PLAIN.time};${cell}\n`)).reads[0]?.distanceM).toBe(distanceM);
  });

  it('is read in every column', async () => {
    const { reads } = await readAll(
      `epc,time,freq,phase,rssi,x,y,power_dbm\n30,${PLAIN.time},915250 kHz,-90°,-58 dBm,-50 cm,3 ft,30 dBm\n`,
    );
    expect(reads).toMatchObject([
      { frequencyMhz: 915.25, phaseRad: 0.75 * TURN, rssiDbm: -58, placeM: [-0.5, 0.9144], powerDbm: 30 },
    ]);
  });

  it('is needed where the column names none', async () => {
    const rows = (...cells) => `epc,time,distance\n${cells.map((cell) => `30,${PLAIN.time},${cell}\n`).join('')}`;
    expect((await readAll(rows('2 m', '250'))).rejected).toMatchObject([
      { line: 3, reason: expect.stringContaining('no unit') },
    ]);
    expect(await readAll(rows('250'))).toMatchObject({
      reads: [{ distanceM: null }],
      notes: expect.stringContaining('distance_cm'),
    });
  });
});

describe('no row is dropped uncounted', () => {
  const header = 'epc,frequency_mhz,rssi_dbm,phase_rad\n';
  const row = (phaseRad) => `30AB,915.25,-58,${phaseRad}\n`;
  const phasesIn = ({ reads }) => reads.map(({ phaseRad }) => phaseRad);

  it('wherever the header stands among the rows', async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(600), fc.nat(5), async (above, below) => {
        const phases = Array.from({ length: above + below + 1 }, (_, i) => i / 100);
        const all = await readAll(phases.map(row).toSpliced(above, 0, header).join(''));
        expect([phasesIn(all), all.rejected]).toEqual([phases, []]);
      }),
      { numRuns: 20 },
    );
  });

  it('if the header is the last line, as after a sort', async () => {
    expect(phasesIn(await readAll(row(1) + row(2) + header))).toEqual([1, 2]);
  });

  it('if rows above the header have another shape, or are titles', async () => {
    const all = await readAll(`Run 7\n30AB,915.25,1\n${row('oops')}${header}${row(2)}`);
    expect([phasesIn(all), all.rejected.map(({ line }) => line)]).toEqual([[2], [2, 3]]);
    expect(all.notes).toContain('1 line above its header');
  });

  it('if a later header has another order, or another unit', async () => {
    const swapped = 'phase_rad,epc,rssi_dbm,frequency_mhz\n2,30AB,-58,915.25\n';
    const all = await readAll(header + row(1) + swapped + header.replace('_rad', '_deg') + row(3) + header + row(4));
    expect([phasesIn(all), all.rejected]).toMatchObject([
      [1, 2, 4],
      [{ line: 6, reason: expect.stringContaining('no column "phase_rad"') }],
    ]);
  });

  it.each([1, '1'])('if there is no header, and the EPC is in column %j', async (epc) => {
    const mapping = mappingSchema.parse({ epc, antenna: '2', phase: { field: '3', unit: 'radians' } });
    const all = await readAll('ABCD,,\n30AB,1,1\n30AB,2,2\n30AB,1,3\n', { settingsOf: () => ({ mapping }) });
    expect(all.reads.map((read) => `${read.epc} ${read.phaseRad}`)).toEqual([
      'ABCD null',
      '30AB 1',
      '30AB 2',
      '30AB 3',
    ]);
  });
});

describe('times that a spreadsheet has cut', () => {
  const timed = (time) => `epc;time;frequency_mhz\n30;${time};915.25\n30;${time};915.75\n`;

  it.each(['48:43.4', '08:43.4', '8:43,4', '########'])('are named as that: %s', async (time) => {
    expect(await readAll(timed(time))).toMatchObject({
      reads: [],
      rejected: Array(2).fill({ reason: expect.stringContaining('spreadsheet') }),
    });
  });

  it.each(['1.77235E+15', '1,77E+09'])('refuse the file: %s', (time) =>
    expect(readAll(timed(time))).rejects.toThrow('spreadsheet'),
  );

  it.each(['3/14/2026 8:00', '2026-03-14 08:00:07'])('get a warning: %s', async (time) => {
    expect(await readAll(timed(time))).toMatchObject({
      reads: { length: 2 },
      notes: expect.stringContaining('spreadsheet'),
    });
  });
});

it.each([
  ['fastID', '3000ab00e28011000000000000000001', '3000AB00'],
  ['fastID', `${'30'.repeat(12)}${'01'.repeat(12)}`, '30'.repeat(12)],
  ['fastID', 'e28011000000000000000001', 'E28011000000000000000001'],
  ['epc', '3000ab00e28011000000000000000001', '3000AB00E28011000000000000000001'],
])('takes the TID off a Zebra read only if it has one: %s, %s', (format, idHex, epc) => {
  expect(decode({ ...VENDORS.zebra, data: { format, idHex } }).reads[0].epc).toBe(epc);
});

it('warns of a reader that leaves out the antenna', () => {
  expect(decode({ ...VENDORS.sllurp, AntennaID: undefined }).noAntenna).toContain('sllurp inventory');
  expect(Object.values(VENDORS).flatMap((message) => decode(message).noAntenna ?? [])).toEqual([]);
});
