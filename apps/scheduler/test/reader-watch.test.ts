import { describe, expect, it } from 'vitest';
import { ReaderWatch } from '../src/events/reader-watch';
import { TagQueue } from '../src/position/tag-queue';

/** The events of a reader's first ten minutes, and the second at which a tag last heard at second 100 departs. */
async function watch(isWorking, { knowsAtOnce = false, unplugged = false } = {}) {
  const events = [];
  let [second, aliveS, departedS] = [0, 0, null];
  function readers() {
    if (isWorking(second)) aliveS = second;
    const state = second - aliveS > (knowsAtOnce ? 0 : 60) ? 'down' : 'up';
    const antennas = [{ port: 1, state: unplugged ? 'unplugged' : 'silent' }];
    return [{ name: 'dock', state, reason: null, aliveAt: new Date(1000 * aliveS).toISOString(), antennas }];
  }
  const site = { settings: { staleAfterS: 60 }, now: () => 1000 * second, health: { readers } };
  const store = { events: { downReaders: () => [], record: ([{ event }]) => events.push(event) } };
  const readerWatch = new ReaderWatch(site, store);
  for (; second < 600; second++) {
    await readerWatch.look();
    if (second > 160 && readerWatch.wouldHear([{ reader: 'dock', antenna: 1, heardMs: 100_000 }])) departedS ??= second;
  }
  return { events, departedS };
}

describe('a tag that is no longer heard', () => {
  it('departs as soon as it is stale, if its reader works', async () => {
    expect(await watch(() => true)).toEqual({ events: [], departedS: 161 });
  });

  it('stays if it turned stale a moment before its reader counted as down', async () => {
    expect(await watch((second) => second < 105)).toEqual({ events: ['reader-down'], departedS: null });
  });

  it('stays while its antenna is unplugged', async () => {
    expect(await watch(() => true, { unplugged: true })).toEqual({ events: [], departedS: null });
  });

  it('gets the full time to be heard again after an outage', async () => {
    expect(await watch((second) => second < 105 || second >= 300)).toEqual({
      events: ['reader-down', 'reader-up'],
      departedS: 360,
    });
  });

  it('gets a sweep after a pause that was too short to be an outage', async () => {
    expect(await watch((second) => second < 105 || second >= 160)).toEqual({ events: [], departedS: 170 });
  });

  it('departs from a reader that sends only heartbeats', async () => {
    expect((await watch((second) => second % 45 === 0)).departedS).toBe(161);
  });
});

it('makes no event of a connection that is back at once', async () => {
  expect((await watch((second) => second !== 50, { knowsAtOnce: true })).events).toEqual([]);
});

it('gives moving tags most of a step, and starves no others', async () => {
  const some = (prefix) => Array.from({ length: 20 }, (_, i) => prefix + i);
  const queue = new TagQueue();
  queue.add(some('news'));
  queue.addMoving(some('moving'));
  queue.startPass('all', async () => ({ epcs: some('pass'), last: undefined }));
  const taken = await queue.take(10);
  expect(['moving', 'news', 'pass'].map((prefix) => taken.filter((epc) => epc.startsWith(prefix)).length)).toEqual([
    6, 2, 2,
  ]);
  expect(new Set([...taken, ...(await queue.take(100))]).size).toBe(60);
});
