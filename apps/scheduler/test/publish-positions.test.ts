import { parseAddress, startPublisher } from '@tagrange/broker';
import { fitCalibration } from '@tagrange/ranging';
import { parseSettings } from '@tagrange/settings';
import { createSite } from '@tagrange/site';
import { openStore } from '@tagrange/store';
import { afterEach, beforeAll, describe, expect, it } from 'vitest';
import { killChildren } from '../../../test/support/children';
import { endClients, mqttClient, watchTopics } from '../../../test/support/clients';
import { onEachDatabase } from '../../../test/support/databases';
import { lacksMosquitto, startMosquitto } from '../../../test/support/mosquitto';
import { roomConfig, STOPS_M, sweepAt } from '../../../test/support/room';
import { until } from '../../../test/support/until';
import { startScheduler } from '../src';

const logger = { debug() {}, info() {}, warn() {}, error() {} };
const named = { tags: [{ epc: 'A1', name: 'Drill' }], homeAssistant: { enabled: true } };
const stops = [];
const calibrations = [];

afterEach(async () => {
  for (const stop of stops.splice(0)) await stop();
  await endClients();
  await killChildren();
});

/** A scheduler whose clock runs `clock.aheadMs` ahead. */
async function start(database, brokerUrl, clock, config) {
  const settings = parseSettings(JSON.stringify({ ...roomConfig, staleAfterS: 3600, ...config }));
  const store = await openStore(database);
  const site = createSite({ store, settings, now: () => Date.now() + clock.aheadMs });
  const publisher = await startPublisher(parseAddress(brokerUrl, settings.mqtt), logger);
  const scheduler = await startScheduler({ site, store, publisher, logger });
  stops.push(async () => {
    await scheduler.stop();
    await publisher.stop();
    await site.close();
  });
  return { site, store, hear: (reads) => store.commit({ reads, arrivalMs: site.now() }) };
}

/** An antenna can be given a calibration only once it has been heard. */
async function hearAndCalibrate({ site, store, hear }, reads) {
  await hear(reads);
  for (const calibration of calibrations) await store.calibrations.add(calibration, site.now());
}

async function record(url, filter) {
  const payloads = [];
  const client = await mqttClient(url, { clean: false, clientId: `test-${filter.length}` });
  await client
    .on('message', (_, payload) => payloads.push(JSON.parse(String(payload))))
    .subscribeAsync(filter, { qos: 1 });
  return payloads;
}

describe.skipIf(lacksMosquitto())('publishing positions', () => {
  beforeAll(() => {
    for (const antenna of [1, 2, 3, 4]) {
      const scans = STOPS_M.map((stopM) => sweepAt('CA1B', stopM, 0, [antenna], true));
      const calibration = fitCalibration(
        scans.map((reads) => ({ ...reads[0], reads })),
        {},
      );
      calibrations.push({ reader: 'dock/1', antenna, calibration, promoted: true, reason: null, inputs: '' });
    }
  });

  onEachDatabase((newDatabase) => {
    it('publishes positions and each zone event once, across a restart, and clears them in the end', async () => {
      const [database, broker, clock] = [await newDatabase(), await startMosquitto(), { aheadMs: 0 }];
      const [topics, events] = [await watchTopics(broker.url, '#'), await record(broker.url, 'tagrange/event/+')];
      const zone = () => JSON.parse(topics.get('tagrange/position/A1')).zones[0].name;
      const eventCount = (count) =>
        until(`event ${count}`, () => {
          clock.aheadMs += 500;
          return events.length >= count;
        });

      await hearAndCalibrate(await start(database, broker.url, clock, {}), sweepAt('A1', [1, 2], 0));
      await eventCount(1);
      expect(zone()).toBe('West');
      await stops.pop()();

      const { site, hear } = await start(database, broker.url, clock, {});
      await hear(sweepAt('A1', [5, 3], 5));
      await eventCount(2);
      expect(JSON.parse(topics.get('tagrange/position/A1'))).toEqual(
        (await site.positions.list({ epc: 'A1' })).items[0],
      );
      // The reader goes on working, as another tag shows.
      clock.aheadMs += 3000e3;
      await hear(sweepAt('B2', [5, 3], 4, [1]).slice(0, 1));
      clock.aheadMs += 600e3;
      await eventCount(3);
      expect(events.map(({ event, from, to, reason }) => [event, from, to, reason])).toEqual([
        ['arrived', null, 'West', null],
        ['moved', 'West', 'East', null],
        ['departed', 'East', null, 'not-heard'],
      ]);
      expect(await site.events.list({ limit: 2 })).toEqual({ items: [events[2], events[1]], total: 3 });
      await hear(sweepAt('B2', [5, 3], 5, [1]));
      const second = await site.positions.list({ limit: 1, offset: 1, fresh: true });
      expect(second).toMatchObject({ items: [{ epc: 'B2' }], total: 2 });
      expect([...topics.keys()].filter((topic) => topic.includes('assistant'))).toEqual([]);
      await stops.pop()();

      clock.aheadMs += 8 * 86_400e3;
      await start(database, broker.url, clock, {});
      await until('the topic to be cleared', () => !topics.has('tagrange/position/A1'));
      expect(events).toHaveLength(3);
    });

    it('leaves tags in their zones through an outage, and says once that the reader is down', async () => {
      const [database, broker, clock] = [await newDatabase(), await startMosquitto(), { aheadMs: 0 }];
      const [topics, readerEvents] = [
        await watchTopics(broker.url, '#'),
        await record(broker.url, 'tagrange/reader-event/+'),
      ];
      let running = await start(database, broker.url, clock, { staleAfterS: 600 });
      const told = async () => (await running.site.events.list()).items.map(({ event, epc }) => [event, epc]).reverse();
      const after = (what, condition) =>
        until(what, () => {
          clock.aheadMs += 1000;
          return condition();
        });
      await hearAndCalibrate(running, [...sweepAt('A1', [1, 2], 0), ...sweepAt('B2', [5, 3], 0)]);
      await after('both to arrive', async () => (await told()).length === 2);

      clock.aheadMs += 600e3;
      await after(
        'the outage',
        () => readerEvents.length === 1 && JSON.parse(topics.get('tagrange/position/A1')).stale,
      );
      expect(readerEvents).toMatchObject([{ event: 'reader-down', reader: 'dock/1', reason: expect.any(String) }]);
      expect(await running.site.finding.summary('A1')).toMatchObject({
        zone: 'West',
        stale: true,
        positionM: [expect.closeTo(1, 0), expect.closeTo(2, 0)],
      });

      // Neither a restart nor the reader's return is a departure. Going unheard from then on is.
      await stops.pop()();
      running = await start(database, broker.url, clock, { staleAfterS: 600 });
      await running.hear(sweepAt('A1', [1, 2], 11));
      await after('the return', () => readerEvents.length === 2);
      expect((await told()).slice(2)).toEqual([
        ['reader-down', undefined],
        ['reader-up', undefined],
      ]);
      clock.aheadMs += 300e3;
      await running.hear(sweepAt('A1', [1, 2], 16));
      clock.aheadMs += 300e3;
      await after('the missing tag to depart', async () => (await told()).length > 4);
      expect((await told()).slice(4)).toEqual([['departed', 'B2']]);
      expect(await running.site.finding.summary('B2')).toMatchObject({ zone: null, likelyZone: 'East' });
    });

    it('takes up new zones, names and ignored tags while it runs', async () => {
      const [database, broker, clock] = [await newDatabase(), await startMosquitto(), { aheadMs: 0 }];
      const [topics, events] = [await watchTopics(broker.url, '#'), await record(broker.url, 'tagrange/event/+')];
      const running = await start(database, broker.url, clock, { zones: [] });
      const { layout } = running.site;
      async function lastEventAfter(change) {
        const count = events.length;
        await layout.change(change);
        await until('an event', () => {
          clock.aheadMs += 500;
          return events.length > count;
        });
        return events.at(-1);
      }
      await hearAndCalibrate(running, sweepAt('A1', [1, 2], 0));
      await until('a place', () => JSON.parse(topics.get('tagrange/position/A1') ?? '{}').status === 'ok');
      const [west, east] = roomConfig.zones;

      expect(await lastEventAfter({ zones: [west], tags: named.tags })).toMatchObject({
        event: 'arrived',
        name: 'Drill',
      });
      expect(JSON.parse(topics.get('tagrange/position/A1')).name).toBe('Drill');
      expect(await lastEventAfter({ zones: [{ ...east, name: 'West' }] })).toMatchObject({ reason: 'layout-changed' });
      expect(await lastEventAfter({ zones: [west] })).toMatchObject({ event: 'arrived' });
      expect(await lastEventAfter({ ignoredTags: [{ epc: 'A1' }] })).toMatchObject({ from: 'West', reason: 'ignored' });
      await until('its topics to go', () => ![...topics.keys()].some((topic) => /(position|distance)\/A1/.test(topic)));
    });

    it('shows named tags to Home Assistant, restores them to an emptied broker, and removes them', async () => {
      const [database, broker, clock] = [await newDatabase(), await startMosquitto(), { aheadMs: 0 }];
      const running = await start(database, broker.url, clock, named);
      await hearAndCalibrate(running, [...sweepAt('A1', [1, 2], 0), ...sweepAt('B2', [4, 2], 0)]);
      const before = await watchTopics(broker.url, 'homeassistant/#');
      await until('the entities', () => before.size === 8);
      await endClients();
      await broker.stop('SIGKILL');
      await broker.start();

      const topics = await watchTopics(broker.url, '#');
      const configs = () => [...topics.keys()].filter((topic) => topic.startsWith('homeassistant/'));
      await until('the topics to return', () => configs().length === 8 && topics.has('tagrange/position/B2'));
      for (const topic of configs()) expect(topic).toMatch(/^homeassistant\/\w+\/tagrange_A1_[\w-]+\/config$/);
      const { state_topic, device } = JSON.parse(topics.get('homeassistant/sensor/tagrange_A1_x/config'));
      expect(device.name).toBe('Drill');
      const state = await until('a place', () => JSON.parse(topics.get(state_topic)).xM && topics.get(state_topic));
      expect(JSON.parse(state)).toMatchObject({ present: true, xM: expect.closeTo(1, 0) });

      await stops.pop()();
      await start(database, broker.url, clock, { tags: named.tags });
      await until('the device to go', () => configs().length === 0 && !topics.has(state_topic));
    });
  });
});
