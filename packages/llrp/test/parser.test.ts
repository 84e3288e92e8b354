import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeAnswer } from '../src/messages/answer';
import { decodeCapabilities } from '../src/messages/capabilities';
import { decodeConfig } from '../src/messages/config';
import { decodeEvent } from '../src/messages/events';
import { decodeReport } from '../src/messages/reports';
import { Cursor, MalformedError } from '../src/wire/cursor';
import { impinjParameter, parameter, u8, u16, u32 } from '../src/wire/encode';
import { encodeFrame, type Frame, frameSplitter, MAX_MESSAGE_BYTES } from '../src/wire/frames';
import { PARAMETER } from '../src/wire/numbers';

const DECODERS = [
  decodeReport,
  decodeEvent,
  (body: Buffer) => decodeAnswer({ type: 11, body }),
  (body: Buffer) => decodeAnswer({ type: 1023, body }),
  (body: Buffer) => decodeCapabilities(new Cursor(body).parameters()),
  (body: Buffer) => decodeConfig(new Cursor(body).parameters()),
];

const bytes = (maxLength: number) => fc.uint8Array({ maxLength, size: 'max' }).map((array) => Buffer.from(array));
const hex = (text: string) => Buffer.from(text, 'hex');

/** Random bytes seldom get past the first length, so these are true parameters around any fields, nested as real ones are. */
const PATHS = [
  [137],
  [143, 144, 145],
  [143, 144, 146, 147],
  [143, 144, 146, 148],
  [221],
  [222, 224],
  [226],
  [240],
  [240, 241],
  [240, 1023],
  [246, 129],
  [246, 252],
  [246, 255],
  [246, 256],
  [287],
];
const FIELDS: Record<number, string> = { 143: '00000000', 146: '80', 222: '0001' };
const nested = fc
  .tuple(fc.constantFrom(...PATHS), bytes(24))
  .map(([path, inner]) => path.reduceRight((body, type) => parameter(type, hex(FIELDS[type] ?? ''), body), inner));
const damaged = fc
  .tuple(fc.array(nested, { maxLength: 4 }), fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 2 }))
  .map(([parts, hits]) => {
    const body = Buffer.concat([...parts, parameter(137, Buffer.alloc(14))]);
    for (const [at, value] of hits) body[at % body.length] = value;
    return body;
  });

test('any bytes either decode or are called malformed', () => {
  fc.assert(
    fc.property(fc.oneof(bytes(64), damaged), (body) => {
      for (const decode of [...DECODERS, frameSplitter(() => {})]) {
        try {
          decode(body);
        } catch (error) {
          expect(error).toBeInstanceOf(MalformedError);
        }
      }
    }),
    { numRuns: 1500 },
  );
});

test('messages come out the same however the stream is cut', () => {
  const frames = fc.array(fc.record({ type: fc.nat(1023), id: fc.nat(), body: bytes(80) }));
  fc.assert(
    fc.property(frames, fc.array(fc.integer({ min: 1, max: 120 }), { minLength: 1 }), (sent, sizes) => {
      const stream = Buffer.concat(sent.map(encodeFrame));
      const got: Frame[] = [];
      const split = frameSplitter((frame) => got.push(frame));
      for (let at = 0, i = 0; at < stream.length; at += sizes[i++ % sizes.length])
        split(stream.subarray(at, at + sizes[i % sizes.length]));
      expect(got).toEqual(sent);
    }),
  );
});

test.each([0, 9, MAX_MESSAGE_BYTES + 1])('a message of %i bytes is refused from its header alone', (length) => {
  expect(() => frameSplitter(() => {})(Buffer.concat([hex('043d'), u32(length), u32(1)]))).toThrow(MalformedError);
});

test.each([
  ['a parameter of no length', '00f00000'],
  ['a parameter longer than its message', '00f0ffff8100'],
  ['an EPC longer than its parameter', '00f0000c00f10008ffffabcd'],
  ['a time beyond any date', '00f0000d82ffffffffffffffff'],
  ['a fixed parameter of unknown size', '00f00006ff00'],
])('%s is malformed', (_what, text) => {
  expect(() => decodeReport(hex(text))).toThrow(MalformedError);
});

test("fine RSSI beats whole, and other makers' parameters are skipped", () => {
  const foreign = parameter(PARAMETER.custom, u32(161), u32(56), u16(7));
  const fine = [impinjParameter(57, hex('e9ee')), impinjParameter(56, u16(1024))];
  const report = parameter(
    PARAMETER.tagReport,
    parameter(PARAMETER.epcData, u16(16), hex('abcd')),
    ...fine,
    u8(0x86),
    hex('c7'),
    foreign,
  );
  expect(decodeReport(report)).toEqual([{ epc: 'ABCD', rssiDbm: -56.5, phaseRad: Math.PI / 2 }]);
});
