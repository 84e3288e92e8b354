import fc from 'fast-check';
import { generate, type IPublishPacket, parser } from 'mqtt-packet';
import { expect, test } from 'vitest';
import { packetLimiter } from '../src/packet-limiter';

const LIMIT = 1024;

test('small packets pass untouched and large ones are cut, however the stream is split', () => {
  const size = fc.oneof(fc.nat(300), fc.integer({ min: 132_000, max: 132_200 }), fc.constant(400_000));
  const splits = fc.array(fc.constantFrom(1, 2, 3, 7, 200, 65_536), { maxLength: 30 });
  fc.assert(
    fc.property(fc.array(size, { maxLength: 6 }), splits, (sizes, steps) => {
      const payloads = sizes.map((bytes, i) => Buffer.alloc(bytes, `payload ${i}`));
      const header = { cmd: 'publish', topic: 'a/b', qos: 1, dup: false, retain: false } as const;
      const stream = Buffer.concat(payloads.map((payload, i) => generate({ ...header, payload, messageId: i + 1 })));
      const received: IPublishPacket[] = [];
      const reader = parser().on('packet', (packet) => received.push(packet as IPublishPacket));
      const limit = packetLimiter(LIMIT);
      let at = 0;
      for (const step of [...steps, stream.length]) {
        for (const piece of limit(stream.subarray(at, at + step))) reader.parse(piece);
        at += step;
      }

      expect(received.map(({ messageId }) => messageId)).toEqual(sizes.map((_, i) => i + 1));
      received.forEach(({ payload }, i) => {
        expect(payload.length).toBe(Math.min(sizes[i], LIMIT + 2 * 65_536 - 7));
        expect(payloads[i].subarray(0, payload.length).equals(payload as Buffer)).toBe(true);
      });
    }),
  );
});

test('an oversized packet of another kind, or an endless length, is refused at its header', () => {
  expect(() => packetLimiter(LIMIT)(Buffer.from([0x10, 0xff, 0xff, 0x7f]))).toThrow('too large');
  expect(() => packetLimiter(LIMIT)(Buffer.from([0x30, 0xff, 0xff, 0xff, 0xff]))).toThrow('not MQTT');
});
