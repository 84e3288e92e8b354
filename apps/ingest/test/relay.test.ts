import { decodeMessage } from '@tagrange/readers';
import { expect, test } from 'vitest';
import { Relay } from '../src/llrp/relay';

const log = { debug() {}, info() {}, warn() {}, error() {} };
const reads = (count: number) =>
  Array.from({ length: count }, (_, i) => ({
    ...{ epc: 'A1', reader: 'quai nº 1', antenna: 1, timeUs: 1.8e15 + i },
    ...{ frequencyMhz: 915.25, phaseRad: 1, rssiDbm: -50, distanceM: null },
  }));

test('every read is passed on within the size limit, or else counted as lost', () => {
  const sent: string[] = [];
  let hasRoom = false;
  const relay = new Relay('quai nº 1', 1024, { log, send: (_topic, payload) => hasRoom && sent.push(payload) > 0 });
  relay.onReading('', []);
  relay.onReads(reads(30));
  relay.onKeepalive();
  hasRoom = true;
  relay.onReads(reads(100));
  relay.stop();
  const decoded = sent.map((payload) => decodeMessage(Buffer.from(payload), { arrivalUs: 0, maxBytes: 1024 }));
  expect(decoded.flatMap(({ reads }) => reads)).toEqual(reads(100));
  expect(decoded.reduce((sum, { lostReads }) => sum + lostReads, 0)).toBe(30);
});
