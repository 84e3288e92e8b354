import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate as turn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { openEventStream } from '../src/event-stream';

test('a line break in the data cannot start another event', async () => {
  const output = new PassThrough();
  openEventStream(output).send('a', 'estimate', { reader: 'x\n\nevent: forged' });
  expect(await text(output.end())).toBe('event: estimate\ndata: {"reader":"x\\n\\nevent: forged"}\n\n');
});

test('a client that does not read costs little memory, and then gets the newest of each key', async () => {
  const output = new PassThrough({ highWaterMark: 256 });
  const stream = openEventStream(output);
  for (let value = 0; value < 100_000; value++) stream.send(`tag ${value % 2}`, 'estimate', value);
  expect(output.writableLength + output.readableLength).toBeLessThan(1024);

  const received = text(output);
  await turn();
  output.end();
  expect(await received).toMatch(/data: 99998\n/);
  expect(await received).toMatch(/data: 99999\n/);
});

test('a client that is too far behind is cut off', () => {
  const output = new PassThrough({ highWaterMark: 1 });
  const stream = openEventStream(output, 10);
  for (let key = 0; key < 10; key++) stream.send(String(key), 'estimate', key);
  expect(output.destroyed).toBe(false);
  for (let key = 10; key < 20; key++) stream.send(String(key), 'estimate', key);
  expect(output.destroyed).toBe(true);
});
