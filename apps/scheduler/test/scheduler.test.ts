import { parseAddress, startPublisher } from '@tagrange/broker';
import { afterEach, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { ANTENNA, openTestSite, scanAt, walk } from '../../../packages/site/test/fixture';
import { endClients, watchTopics } from '../../../test/support/clients';
import { onEachDatabase } from '../../../test/support/databases';
import { lacksMosquitto, type Mosquitto, startMosquitto } from '../../../test/support/mosquitto';
import { queryPostgres } from '../../../test/support/postgres';
import { until } from '../../../test/support/until';
import { startScheduler } from '../src';

const DAY_MS = 86_400_000;
const DISTANCE = 'tagrange/distance/A1/sim/1';
const CALIBRATION = 'tagrange/calibration/sim/1';
const NEVER = 'refit: {cron: "0 0 29 2 *"}';
const reads = scanAt(0, { distanceM: 2 });

describe.skipIf(lacksMosquitto())('the scheduler', () => {
  let broker: Mosquitto;
  let topics: Map<string, string>;
  let aheadMs: number;
  const now = () => Date.now() + aheadMs;
  beforeEach(async () => {
    aheadMs = 0;
    broker = await startMosquitto();
    topics = await watchTopics(broker.url, 'tagrange/#');
  });
  afterEach(async () => {
    await endClients();
    await broker.stop();
  });

  async function schedule(site) {
    const logger = { debug() {}, info() {}, warn() {}, error() {} };
    const publisher = await startPublisher(parseAddress(broker.url, site.settings.mqtt), logger);
    const scheduler = await startScheduler({ site, store: site.store, publisher, logger });
    let stopped: Promise<void> | undefined;
    const stop = () => (stopped ??= scheduler.stop().then(() => publisher.stop()));
    onTestFinished(stop);
    return { stop, publisher };
  }

  const published = (topic: string, fields: object) =>
    until(`${JSON.stringify(fields)} on ${topic}`, () => {
      expect(JSON.parse(topics.get(topic) ?? '{}')).toMatchObject(fields);
      return true;
    });

  onEachDatabase((newDatabase, kind) => {
    it('publishes an estimate as it grows, turns stale, revives and expires', async () => {
      const site = await openTestSite(await newDatabase(), `${NEVER}\nstaleAfterS: 3600`, now);
      await schedule(site);
      await site.hear(reads.slice(0, 100));
      await published(DISTANCE, { reads: 100, stale: false });
      const live = JSON.parse(topics.get(DISTANCE) ?? '');
      aheadMs += DAY_MS;
      await published(DISTANCE, { ...live, stale: true });
      await site.hear(reads.slice(100));
      await published(DISTANCE, { reads: reads.length, stale: false });
      aheadMs += 8 * DAY_MS;
      await until('the topic to be cleared', () => !topics.has(DISTANCE));
      expect((await site.estimates()).total).toBe(1);
    });

    it("publishes another process's import, refit and rollback", async () => {
      const site = await openTestSite(await newDatabase(), NEVER, now);
      await schedule(site);
      const command = await openTestSite(site.store.location, '', now);
      await command.load([...reads, ...walk([2])]);
      await published(DISTANCE, { status: 'uncalibrated' });
      await command.refit({ trigger: 'command' });
      await command.refit({ trigger: 'http' });
      await published(DISTANCE, { status: 'ok', calibrationId: 2 });
      await published(CALIBRATION, { id: 2 });
      await command.rollBack(ANTENNA);
      await published(DISTANCE, { calibrationId: 1 });
      await published(CALIBRATION, { id: 1, curve: expect.any(Array) });
    });

    it('restores a broker that forgot everything, with what was computed while it was away', async () => {
      const site = await openTestSite(await newDatabase(), NEVER, now);
      const { publisher } = await schedule(site);
      await site.hear(reads);
      await published(DISTANCE, { reads: reads.length });
      await broker.stop('SIGKILL');
      await until('the publisher to notice', () => !publisher.isConnected());
      await site.hear(reads.map((read) => ({ ...read, epc: 'B2' })));
      await until('the fit', async () => (await site.store.links.countPending()) === 0);
      await broker.start();
      topics = await watchTopics(broker.url, 'tagrange/#');
      await published(DISTANCE, { reads: reads.length });
      await published('tagrange/distance/B2/sim/1', { reads: reads.length });
    });

    if (kind === 'postgres') {
      it('goes on after the server drops every connection', async () => {
        const site = await openTestSite(await newDatabase(), NEVER, now);
        await schedule(site);
        await site.hear(reads.slice(0, 100));
        await published(DISTANCE, { reads: 100 });
        const others = 'pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()';
        await queryPostgres(site.store.location, `select pg_terminate_backend(pid) from ${others}`);
        await until('a commit', () => site.hear(reads));
        await published(DISTANCE, { reads: reads.length });
      });
    }

    it('runs a missed refit once among two, and the second takes over from the first', async () => {
      const location = await newDatabase();
      const config = `refit: {cron: "0 ${(new Date().getUTCHours() + 12) % 24} * * *"}`;
      const sites = [await openTestSite(location, config, now), await openTestSite(location, config, now)];
      await sites[0].load(walk([2]));
      aheadMs = DAY_MS;
      const [first] = [await schedule(sites[0]), await schedule(sites[1])];
      await published(CALIBRATION, { id: 1 });
      await first.stop();
      await sites[1].hear(reads);
      await published(DISTANCE, { status: 'ok', calibrationId: 1 });
      expect(await sites[1].status()).toMatchObject({
        schedulers: 1,
        refitting: false,
        lastRefit: { id: 1, trigger: 'schedule' },
      });
    });
  });
});
