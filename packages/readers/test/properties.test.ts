import { type Read, UserError } from '@tagrange/contract';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  type Decoded,
  decodeMessage,
  mappingSchema,
  PLAIN_CSV_HEADER,
  plainCsv,
  toPlainCsvRow,
  toPlainJson,
} from '../src';
import { ARRIVAL_US, HOP_TABLE_MHZ, PLAIN, readAll, VENDORS } from './support';

const within = (value: number | null, low: number, high: number) => value === null || (value >= low && value <= high);

/** What the store relies on. */
function expectSound({ reads, rejected }: Pick<Decoded, 'reads' | 'rejected'>): void {
  const unsound = reads.filter(
    (read) =>
      !(
        /^[0-9A-F]{1,124}$/.test(read.epc) &&
        /^\P{Cc}{1,128}$/u.test(read.reader) &&
        Number.isInteger(read.antenna) &&
        Number.isSafeInteger(read.timeUs) &&
        within(read.frequencyMhz, 400, 3000) &&
        within(read.phaseRad, 0, 2 * Math.PI) &&
        within(read.rssiDbm, -150, 30)
      ),
  );
  expect(unsound).toEqual([]);
  expect(rejected.filter(({ reason, text }) => reason === '' || /[\0\p{Cs}]/u.test(reason + text))).toEqual([]);
}

/** The bytes with a few runs of them replaced. */
function damaged(bytes: Uint8Array): fc.Arbitrary<Uint8Array> {
  const punctuation = fc.constantFrom(...'"\',;{}[]\n\\.-').map((char) => Buffer.from(char));
  const edit = fc.tuple(fc.nat(bytes.length), fc.nat(6), fc.oneof(fc.uint8Array({ maxLength: 4 }), punctuation));
  return fc
    .array(edit, { maxLength: 4 })
    .map((edits) =>
      edits.reduce(
        (all, [at, cut, added]) => Buffer.concat([all.subarray(0, at), added, all.subarray(at + cut)]),
        bytes,
      ),
    );
}

/** The value with any of its parts replaced by any JSON. */
function mistyped(value: unknown): fc.Arbitrary<unknown> {
  let kept: fc.Arbitrary<unknown> = fc.constant(value);
  if (Array.isArray(value)) kept = fc.tuple(...value.map(mistyped));
  else if (value && typeof value === 'object') {
    kept = fc.record(Object.fromEntries(Object.entries(value).map(([key, part]) => [key, mistyped(part)])));
  }
  const other = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constant({ toString: 1, valueOf: 1 }));
  return fc.oneof({ arbitrary: kept, weight: 7 }, { arbitrary: other, weight: 1 });
}

const mapping = mappingSchema.parse({
  reads: 'tags',
  epc: 'id',
  time: 'at',
  phase: { field: 'rf.0', unit: 'degrees' },
});
const MESSAGES = {
  ...VENDORS,
  plain: PLAIN,
  mapped: { at: PLAIN.time, tags: [{ id: '30', rf: [90] }] },
  overflow: { eventType: 'overflow', overflowEvent: { eventsPurged: 3 } },
  edgexEvent: { payload: { event: { deviceName: 'r', readings: [{ objectValue: VENDORS.edgex }] } } },
};

describe('any message gives sound reads or rejects, and never throws', () => {
  const settingsOf = () => ({ mapping, hopTableMhz: HOP_TABLE_MHZ, timezone: 'Europe/Berlin' });
  const check = (bytes: Uint8Array) => expectSound(decodeMessage(bytes, { arrivalUs: ARRIVAL_US, settingsOf }));

  it('arbitrary bytes', () => fc.assert(fc.property(fc.uint8Array({ maxLength: 300 }), check), { numRuns: 1000 }));

  it.each(Object.entries(MESSAGES))('%s, damaged or mistyped', (_, message) => {
    const wrongTypes = mistyped(message).map((value) => Buffer.from(JSON.stringify(value)));
    fc.assert(fc.property(fc.oneof(damaged(Buffer.from(JSON.stringify(message))), wrongTypes), check), {
      numRuns: 600,
    });
  });
});

describe('any file gives sound reads, rejects or a message for the user', () => {
  it.each([
    '',
    `${PLAIN_CSV_HEADER}\n${'30,a,1,2026-03-01T08:00:00Z,903.75,1.5,-61,2\n'.repeat(3)}`,
    '// Timestamp, EPC, Frequency, Hostname, PhaseAngle\n13/03/2026 8:00:00 AM;30;903,75;"a";1,5\n',
    'epc,Channel,PeakRSSI,PhaseAngle\n30 00,921.375,-56.5,3.7\n',
    "INFO: saw tag(s): [{'EPC': b'30', 'ChannelIndex': (2,), 'ImpinjRFPhaseAngle': 9}]\n",
    JSON.stringify([PLAIN, VENDORS.zebra], null, 1),
  ])('%#', async (clean) => {
    const bytes = clean === '' ? fc.uint8Array({ maxLength: 300 }) : damaged(Buffer.from(clean));
    const check = (contents: Uint8Array) =>
      readAll(contents, { hopTableMhz: HOP_TABLE_MHZ }).then(expectSound, (error) =>
        expect(error).toBeInstanceOf(UserError),
      );
    await fc.assert(
      fc.asyncProperty(bytes, (contents) => check(contents).then(() => true)),
      { numRuns: 150 },
    );
  });
});

describe('what is written is read back exactly', () => {
  const number = (min: number, max: number) =>
    fc.option(fc.double({ min, max, noNaN: true }).map((value) => value + 0));
  const name = fc
    .array(fc.constantFrom(...'=+-@\'",;|#/{}[ a1é名', '1,5', 'NA', "'EPC':", 'saw tag(s)'), {
      minLength: 1,
      maxLength: 6,
    })
    .map((parts) => parts.join('').trim())
    .filter(Boolean);
  const coordinate = fc.double({ min: -500, max: 500, noNaN: true }).map((value) => value + 0);
  const csv = plainCsv({ places: true, channelIndexes: true, readCounts: true, powers: true });
  const read: fc.Arbitrary<Read> = fc.record(
    {
      epc: fc.stringMatching(/^[0-9A-F]{1,24}$/),
      reader: name,
      antenna: fc.nat(65_535),
      timeUs: fc.integer({ min: 0, max: 7e15 }),
      frequencyMhz: number(400, 3000),
      phaseRad: number(0, 2 * Math.PI),
      rssiDbm: number(-150, 30),
      distanceM: number(0, 100),
      placeM: fc.tuple(coordinate, coordinate),
      channelIndex: fc.integer({ min: 1, max: 50 }),
      readCount: fc.integer({ min: 2, max: 500 }),
      powerDbm: fc.constantFrom(10, 27.25, 33),
    },
    {
      noNullPrototype: true,
      requiredKeys: ['epc', 'reader', 'antenna', 'timeUs', 'frequencyMhz', 'phaseRad', 'rssiDbm', 'distanceM'],
    },
  );

  it.each([
    ['CSV', (reads: Read[]) => `${[csv.header, ...reads.map(csv.row)].join('\n')}\n`],
    ['JSON', (reads: Read[]) => reads.map(toPlainJson).join('\n')],
  ])('as %s', async (_, write) => {
    const check = async (reads: Read[]) => expect((await readAll(write(reads))).reads).toEqual(reads);
    await fc.assert(
      fc.asyncProperty(fc.array(read, { minLength: 1 }), (reads) => check(reads).then(() => true)),
      { numRuns: 300 },
    );
  });

  it('under the same eight columns, unless more are asked for', () => {
    const usual = plainCsv({ places: false, channelIndexes: false, readCounts: false });
    expect(usual.header).toBe('epc,reader,antenna,time,frequency_mhz,phase_rad,rssi_dbm,distance_m');
    fc.assert(fc.property(read, (one) => csv.row(one).startsWith(`${usual.row(one)},`)));
  });

  it('with no name that a spreadsheet would run', () => {
    fc.assert(fc.property(read, (one) => !/^[0-9A-F]+,"?[=+\-@]/.test(toPlainCsvRow(one))));
  });
});
