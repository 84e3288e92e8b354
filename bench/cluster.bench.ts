/**
 * The costs of a site on PostgreSQL and Mosquitto, with simulated reads: fits a second with one scheduler process and
 * with two, each of one thread, and what a read costs when 500 readers send them.
 *
 *     npm run bench -- cluster [--fits 800] [--seconds 15]
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { openStore } from '@tagrange/store';
import { tagrangeJson } from '../test/support/command';
import { calibrationReads, csvFile } from '../test/support/feed';
import { startMosquitto } from '../test/support/mosquitto';
import { queryPostgres, startPostgres } from '../test/support/postgres';
import { configured, type Served, serve } from '../test/support/serve';
import { liveTags } from './service/live-tags';
import { sendLoad } from './service/load';
import { cpuS, peakMb, postgresCpuS } from './service/usage';

const READS_PER_SCAN = 300;
const READERS = 500;
const LIVE_TAGS = 20_000;
const { values: flags } = parseArgs({
  options: { fits: { type: 'string', default: '800' }, seconds: { type: 'string', default: '15' } },
});
const [postgres, mosquitto] = await Promise.all([startPostgres({ durable: true }), startMosquitto()]);
const rounded = (value: number): number => Number(value.toPrecision(3));

function member(role: string, db: string): Promise<Served> {
  return serve(['--role', role, '--db', db, '--broker', mosquitto.url], { cwd: configured('workers: 1') });
}

async function figure(db: string, query: string): Promise<number> {
  return Number(Object.values((await queryPostgres(db, query))[0])[0]);
}

async function snapshot(db: string, members: Served[]): Promise<{ atS: number; ownS: number; serverS: number }> {
  const ownS = members.reduce((sum, { pid }) => sum + cpuS(pid), 0);
  return { atS: performance.now() / 1000, ownS, serverS: await postgresCpuS(db) };
}

/** Each of many tags has a new sweep. Timing starts once a fifth are done, when the threads are warm. */
async function measureFits(schedulers: number): Promise<Record<string, number>> {
  const [db, tags] = [await postgres.createDatabase(), Number(flags.fits)];
  await tagrangeJson(['import', csvFile(calibrationReads()), '--db', db]);
  await tagrangeJson(['refit', '--db', db]);
  const store = await openStore(db);
  const nextRead = liveTags(tags, (tags * READS_PER_SCAN) / 10, Date.now() * 1000);
  await store.commit({ reads: Array.from({ length: tags * READS_PER_SCAN }, nextRead), arrivalMs: Date.now() });
  await store.close();
  await queryPostgres(db, 'analyze');

  const members = await Promise.all(Array.from({ length: schedulers }, () => member('scheduler', db)));
  async function fitted(atLeast: number): Promise<number> {
    for (; ; await sleep(250)) {
      const count = await figure(db, 'select count(*) from estimates');
      if (count >= atLeast) return count;
    }
  }
  const warm = await fitted(tags / 5);
  const before = await snapshot(db, members);
  const fits = (await fitted(0.95 * tags)) - warm;
  const after = await snapshot(db, members);
  const row = {
    'fits/s': rounded(fits / (after.atS - before.atS)),
    'scheduler ms/fit': rounded((1000 * (after.ownS - before.ownS)) / fits),
    'PostgreSQL ms/fit': rounded((1000 * (after.serverS - before.serverS)) / fits),
    'peak MB': Math.round(peakMb(members[0].pid)),
    'bytes/estimate': Math.round(
      await figure(db, "select pg_total_relation_size('estimates') / count(*) from estimates"),
    ),
  };
  await Promise.all(members.map((each) => each.stop()));
  return row;
}

/** So many tags that each read of a commit is another tag's, which is the dearest case. */
async function measureIngest(): Promise<Record<string, number>> {
  const db = await postgres.createDatabase();
  const ingest = await member('ingest', db);
  const readsPerS = 10_000;
  const load = { nextRead: liveTags(LIVE_TAGS, readsPerS, Date.now() * 1000, READERS), readsPerS, perMessage: 20 };
  async function send(durationS: number, storedBefore: number): Promise<number> {
    const { reads } = await sendLoad(mosquitto.url, { ...load, durationS });
    while ((await figure(db, 'select coalesce(sum(reads), 0) from readers')) < storedBefore + reads) await sleep(200);
    return reads;
  }
  const warm = await send(LIVE_TAGS / readsPerS, 0);
  const before = await snapshot(db, [ingest]);
  const reads = await send(Number(flags.seconds), warm);
  const after = await snapshot(db, [ingest]);
  const row = {
    'stored/s': rounded(reads / (after.atS - before.atS)),
    'ingest µs/read': rounded((1e6 * (after.ownS - before.ownS)) / reads),
    'PostgreSQL µs/read': rounded((1e6 * (after.serverS - before.serverS)) / reads),
    'peak MB': Math.round(peakMb(ingest.pid)),
    'bytes/read': Math.round(await figure(db, "select pg_total_relation_size('reads') / count(*) from reads")),
  };
  await ingest.stop();
  return row;
}

console.table({ '1 scheduler': await measureFits(1), '2 schedulers': await measureFits(2) });
console.table({ [`10,000/s from ${READERS} readers, ${LIVE_TAGS} tags`]: await measureIngest() });
await Promise.all([mosquitto.stop(), postgres.stop()]);
