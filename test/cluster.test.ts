import type { Estimate } from '@tagrange/contract';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { killChildren } from './support/children';
import { endClients, mqttClient, publishReads, watchTopics } from './support/clients';
import { tagrangeJson } from './support/command';
import { calibrationReads, csvFile, sweeps } from './support/feed';
import { lacksMosquitto, startMosquitto } from './support/mosquitto';
import { lacksPostgres, type Postgres, queryPostgres, startPostgres } from './support/postgres';
import { serve } from './support/serve';
import { exportedRows, rowsOf } from './support/stored';
import { until } from './support/until';

const TAGS = 20;
const reads = sweeps(TAGS);
const quarter = (index: number) => reads.slice((index * reads.length) / 4, ((index + 1) * reads.length) / 4);

/** What was published last, in a fixed order, without what depends on the time of asking. */
function estimatesIn(topics: Map<string, string>): Estimate[] {
  return [...topics.keys()].sort().map((topic) => ({ ...JSON.parse(topics.get(topic) ?? ''), stale: false }));
}

async function calibrate(options: { db?: string; cwd?: string }): Promise<void> {
  const db = options.db ? ['--db', options.db] : [];
  await tagrangeJson(['import', csvFile(calibrationReads()), ...db], options);
  await tagrangeJson(['refit', ...db], options);
}

async function settled(topics: Map<string, string>): Promise<Estimate[]> {
  const unknown = () => estimatesIn(topics).filter(({ epc }) => epc.startsWith('A'));
  await until('every read to be in an estimate', () => {
    const counted = unknown().reduce((sum, estimate) => sum + (estimate.status === 'ok' ? estimate.reads : 0), 0);
    return counted === reads.length;
  });
  return unknown();
}

async function estimatesOfOneProcess(): Promise<Estimate[]> {
  const served = await serve();
  await calibrate({ cwd: served.cwd });
  const topics = await watchTopics(served.brokerUrl, 'tagrange/distance/#');
  await publishReads(await mqttClient(served.brokerUrl), reads, 500);
  const estimates = await settled(topics);
  await served.stop();
  return estimates;
}

describe.skipIf(lacksMosquitto() || lacksPostgres())('several processes on PostgreSQL and Mosquitto', () => {
  let postgres: Postgres;
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterEach(() => endClients().then(killChildren));
  afterAll(() => postgres.stop());

  async function startSite() {
    const [db, mosquitto] = await Promise.all([
      postgres.createDatabase(),
      startMosquitto(['allow_anonymous true', 'log_type all']),
    ]);
    const member = (role: string) => serve(['--role', role, '--db', db, '--broker', mosquitto.url]);
    const count = async () =>
      Number((await queryPostgres(db, 'select count(*) from reads where distance_m is null'))[0].count);
    return { db, mosquitto, member, count, reader: await mqttClient(mosquitto.url) };
  }

  test('with an ingest and a scheduler killed for good, all ends as with one process', async () => {
    const expected = await estimatesOfOneProcess();
    const { db, mosquitto, member, reader } = await startSite();
    await calibrate({ db });
    const [ingest, , scheduler] = await Promise.all(['ingest', 'ingest', 'scheduler', 'scheduler'].map(member));
    const topics = await watchTopics(mosquitto.url, 'tagrange/distance/#');

    await publishReads(reader, quarter(0));
    const dealt = [...mosquitto.output().matchAll(/Sending PUBLISH to (tagrange-[0-9a-f]\S+) /g)].map(([, id]) => id);
    expect(new Set(dealt).size).toBe(2);
    expect(dealt.length).toBeLessThanOrEqual(quarter(0).length);

    await until('fitting to be under way', () => estimatesIn(topics).some(({ epc }) => epc.startsWith('A')));
    await publishReads(reader, quarter(1));
    // Frozen first, so that each surely dies with work that it was given and has not finished.
    for (const { pid } of [ingest, scheduler]) process.kill(pid, 'SIGSTOP');
    await publishReads(reader, quarter(2));
    await Promise.all([ingest.stop('SIGKILL'), scheduler.stop('SIGKILL')]);
    await publishReads(reader, quarter(3));

    expect(await settled(topics)).toEqual(expected);
    expect(expected).toHaveLength(TAGS);
    expect(await exportedRows(db)).toEqual(rowsOf([...calibrationReads(), ...reads]));
    const status = await watchTopics(mosquitto.url, 'tagrange/status');
    await until('the survivors to say online', () => status.get('tagrange/status') === 'online');
  });

  test('members that lose their database connections carry on, and a stopped one leaves the group', async () => {
    const { db, member, reader, count } = await startSite();
    const [leaver] = await Promise.all([member('ingest'), member('ingest')]);
    await publishReads(reader, quarter(0), 10);
    await queryPostgres(
      db,
      "select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'tagrange'",
    );
    await publishReads(reader, quarter(1), 10);
    expect(await leaver.stop()).toBe(0);
    await publishReads(reader, quarter(2), 10);
    const sessions = () => queryPostgres(db, "select key from notes where key like 'mqtt-session/%'");
    await until('one session to be left', async () => (await sessions()).length === 1);
    await publishReads(reader, quarter(3), 10);
    await until('every read', async () => (await count()) === reads.length);
    expect(await exportedRows(db)).toEqual(rowsOf(reads));
  });
});
