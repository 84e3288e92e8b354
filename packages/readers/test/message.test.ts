import { describe, expect, it } from 'vitest';
import { decodeMessage } from '../src';
import { decode, PLAIN, TIME_US } from './support';

const line = JSON.stringify(PLAIN);

describe('a message', () => {
  it.each([
    ['one read', line, 1],
    ['an array', `[${line},${line}]`, 2],
    ['JSON lines', `${line}\r\n\r\n${line}\n`, 2],
    ['lines of arrays', `[${line},${line}]\n[${line}]`, 3],
    ['indented objects', JSON.stringify(PLAIN, null, 2).repeat(2), 2],
    ['a read after a byte-order mark', `\uFEFF${line}`, 1],
  ])('may be %s', (_, text, count) => {
    const { time, ...rest } = PLAIN;
    expect(decode(text)).toEqual({
      reads: Array(count).fill({ ...rest, timeUs: TIME_US, distanceM: null }),
      rejected: [],
      lostReads: 0,
    });
  });

  it('may spell its keys as the CSV columns are spelled', () => {
    const { epc, reader, antenna, time } = PLAIN;
    const respelled = {
      EPC: epc,
      Reader: reader,
      antenna,
      time,
      frequency_mhz: '903.75',
      phase_rad: 1.5,
      rssi_dbm: -61.5,
    };
    expect(decode(respelled)).toEqual(decode(PLAIN));
  });

  it('cannot plant a measured distance', () => {
    expect(decode({ ...PLAIN, distanceM: 2 }).reads[0].distanceM).toBeNull();
  });

  it.each([
    [{ epc: 'G1' }, /EPC "G1"/],
    [{ epc: 3000 }, /not text/],
    [{ epc: null }, /no EPC/],
    [{ time: undefined }, /no time/],
    [{ time: '2026-02-30T08:00:00Z' }, /not a date/],
    [{ time: '9999-01-01T00:00:00Z' }, /between 1970 and 2200/],
    [{ antenna: 1.5 }, /antenna/],
    [{ frequencyMhz: 903750 }, /frequency/],
    [{ rssiDbm: -6150 }, /RSSI/],
    [{ phaseRad: true }, /not a number/],
    [{ phaseRad: undefined, phase: 2 }, /degrees or radians/],
    [{ reader: 'x'.repeat(129) }, /128/],
    [{ reader: 'a\0b' }, /control/],
  ])('rejects only the bad read of a batch: %j', (change, reason) => {
    const bad = JSON.stringify({ ...PLAIN, ...change });
    for (const text of [`[${line},${bad},${line}]`, `${line}\n${bad}\n${line}`]) {
      const { reads, rejected } = decode(text);
      expect(reads).toHaveLength(2);
      expect(rejected).toEqual([{ reason: expect.stringMatching(reason), text: bad }]);
    }
  });

  it('loses only a damaged line, wherever it is cut', () => {
    for (let length = 1; length < line.length; length++) {
      const { reads, rejected } = decode(`${line}\n${line.slice(0, length)}\n${line}`);
      expect(reads).toHaveLength(2);
      expect(rejected).toEqual([{ reason: expect.stringContaining('cut off'), text: line.slice(0, length) }]);
    }
  });

  it('keeps the good reads of an array that is damaged or cut off', () => {
    const { reads, rejected } = decode(`[${line},{"epc":NaN},${line},{"epc":"30`);
    expect(reads).toHaveLength(2);
    expect(rejected.map(({ text }) => text)).toEqual(['{"epc":NaN}', '{"epc":"30']);
  });

  it.each(['hello {', 'one\ntwo', '42', 'null', '{}', '"text"', '[', '{"temperature":20}'])(
    'rejects %j once',
    (text) => {
      expect(decode(text)).toEqual({ reads: [], rejected: [{ reason: expect.any(String), text }], lostReads: 0 });
    },
  );
});

describe('limits', () => {
  it('refuses a large message, and keeps its start', () => {
    const { reads, rejected } = decodeMessage(Buffer.alloc(9_000_000, 'a'), { arrivalUs: 0 });
    expect(reads).toEqual([]);
    expect(rejected).toEqual([{ reason: expect.stringContaining('limit is 8388608'), text: 'a'.repeat(4096) }]);
  });

  it('refuses deep nesting, and keeps the reads around it', () => {
    const deep = `${'['.repeat(100_000)}${']'.repeat(100_000)}`;
    expect(decode(deep).rejected.map(({ reason }) => reason)).toEqual([expect.stringContaining('nested')]);
    const { reads, rejected } = decode(`[${line},{"epc":${deep}},${line}]`);
    expect([reads.length, rejected.length]).toEqual([2, 1]);
  });

  it('refuses a flood of empty objects', () => {
    expect(decode(`[${'{},'.repeat(300_000)}{}]`).rejected).toMatchObject([
      { reason: expect.stringContaining('250000') },
    ]);
  });

  it('lists a thousand bad reads of a message, and counts the rest', () => {
    const { reads, rejected } = decode([...Array(50_000).fill(1), PLAIN]);
    expect([reads.length, rejected.length]).toEqual([1, 1001]);
    expect(rejected[1000].reason).toContain('49000 more');
  });
});
