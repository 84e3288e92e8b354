import { parseSettings } from '@tagrange/settings';
import type { Batch } from '@tagrange/store';
import { expect, test } from 'vitest';
import { storeWriter } from '../src/writer';

const log = { debug() {}, info() {}, warn() {}, error() {} };
const message = (payload: object) => ({
  topic: 'tagrange/reads/dock',
  payload: Buffer.from(JSON.stringify(payload)),
  arrivalMs: 1_800_000_000_000,
  acknowledge() {},
});
const read = (epc: string) => message({ epc, time: '2026-03-01T08:00:00Z' });

async function writeWith(faultOf: (batch: Batch) => string | undefined, arrivals: ReturnType<typeof message>[]) {
  const batches: Batch[] = [];
  async function commit(batch: Batch) {
    const code = faultOf(batch);
    if (code) throw Object.assign(new Error('refused'), { code });
    batches.push(batch);
    return { stored: 0, duplicates: 0, marked: 0, rejected: 0 };
  }
  const writer = storeWriter({ store: { commit }, settings: parseSettings(''), log, nowMs: Date.now });
  expect(await writer.write(arrivals, new AbortController().signal)).toBe(true);
  return { reads: batches.flatMap(({ reads }) => reads), rejects: batches.flatMap(({ rejects = [] }) => rejects) };
}

test('a message that the database can never take is rejected alone', async () => {
  const { reads, rejects } = await writeWith(
    (batch) => (batch.reads.some(({ epc }) => epc === 'BAD') ? '22003' : undefined),
    ['A1', 'A2', 'BAD', 'A3', 'A4'].map(read),
  );
  expect(reads.map(({ epc }) => epc)).toEqual(['A1', 'A2', 'A3', 'A4']);
  expect(rejects).toMatchObject([
    { reason: expect.stringContaining('could not be stored'), text: expect.stringContaining('BAD') },
  ]);
});

test('a passing fault rejects nothing', async () => {
  const faults = ['SQLITE_FULL', '53100', 'ECONNRESET'];
  expect(await writeWith(() => faults.shift(), [read('A1')])).toMatchObject({ reads: [{ epc: 'A1' }], rejects: [] });
});

test('equal reads without a time, in one millisecond, stay distinct', async () => {
  const timeless = message({ eventType: 'tagInventory', tagInventoryEvent: { epcHex: 'A1' } });
  const { reads } = await writeWith(() => undefined, [timeless, timeless, timeless]);
  expect(new Set(reads.map(({ timeUs }) => timeUs)).size).toBe(3);
});
