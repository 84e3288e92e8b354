import { expect, test } from 'vitest';
import { Outbox } from '../src/outbox';

const state = (topic: string, payload: string) => ({ topic, payload, retain: true });
const event = (payload: string) => ({ topic: 'events', payload, retain: false });
const takeAll = (outbox: Outbox) => outbox.take(Infinity).map(({ payload }) => payload);

test('a retained topic skips to its newest value, and every event is kept', () => {
  const outbox = new Outbox(10);
  for (const message of [state('a', 'old'), event('1'), state('a', 'new'), event('2')]) outbox.add(message);
  expect(takeAll(outbox)).toEqual(['new', '1', '2']);
});

test('a lost connection resends what was in flight, but never over a newer value', () => {
  const outbox = new Outbox(10);
  for (const message of [state('a', 'old'), state('b', 'unsent'), state('c', 'sent')]) outbox.add(message);
  outbox.settle(outbox.take(3)[2]);
  outbox.add(state('a', 'new'));
  outbox.recall();
  expect(takeAll(outbox)).toEqual(['new', 'unsent']);
});

test('a full outbox still updates the topics that it has', () => {
  const outbox = new Outbox(1);
  expect([state('a', '1'), state('b', '2'), state('a', '3')].map((message) => outbox.add(message))).toEqual([
    true,
    false,
    true,
  ]);
  expect(takeAll(outbox)).toEqual(['3']);
});
