import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { Inbox, inSlices } from '../src/inbox';

/** An inbox whose commits end when the test says. */
function heldInbox() {
  const commits: { topics: string[]; finish(): void }[] = [];
  const acknowledged: string[] = [];
  const inbox = new Inbox(
    [],
    {
      isFailing: () => false,
      write: (arrivals, signal) =>
        new Promise((resolve) => {
          commits.push({ topics: arrivals.map(({ topic }) => topic), finish: () => resolve(true) });
          signal.onabort = () => resolve(false);
        }),
    },
    Date.now,
  );
  const send = (topic: string, bytes = 10) =>
    inbox.take({ topic, payload: Buffer.alloc(bytes), acknowledge: () => acknowledged.push(topic) });
  const commit = (index: number) => vi.waitUntil(() => commits[index], 60_000);
  return { inbox, send, commit, acknowledged };
}

test('messages that arrive during a commit share the next, and none is acknowledged early', async () => {
  const { send, commit, acknowledged } = heldInbox();
  send('a');
  const first = await commit(0);
  send('b');
  send('c');
  await nextTurn();
  expect(acknowledged).toEqual([]);
  first.finish();
  const second = await commit(1);
  expect([second.topics, acknowledged]).toEqual([['b', 'c'], ['a']]);
});

test('a full inbox holds senders until a commit makes room', async () => {
  const { inbox, send, commit } = heldInbox();
  send('small');
  expect(inbox.room()).toBeUndefined();
  send('large', 9_000_000);
  const room = inbox.room();
  expect(room).toBeInstanceOf(Promise);
  (await commit(0)).finish();
  await room;
  expect(inbox.room()).toBeUndefined();
});

test('a drain that runs out of patience acknowledges nothing', async () => {
  const { inbox, send, commit, acknowledged } = heldInbox();
  send('a');
  await commit(0);
  expect(await inbox.drain(0, 0)).toBe(false);
  expect(acknowledged).toEqual([]);
});

test('a large group is worked through in order, and other work gets its turn meanwhile', async () => {
  const arrivals = Array.from({ length: 2000 }, (_, i) => ({
    topic: String(i),
    payload: Buffer.alloc(200),
    arrivalMs: 0,
    acknowledge: () => {},
  }));
  let hasTurned = false;
  void nextTurn().then(() => {
    hasTurned = true;
  });
  const slices = await inSlices(arrivals, (slice) => ({ slice, hasTurned }));
  expect(slices.flatMap(({ slice }) => slice)).toEqual(arrivals);
  expect([slices[0].hasTurned, slices.at(-1)?.hasTurned]).toEqual([false, true]);
});
