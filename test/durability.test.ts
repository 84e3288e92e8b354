import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Read } from '@tagrange/contract';
import Sqlite from 'better-sqlite3';
import { afterEach, describe, expect, test } from 'vitest';
import { killChildren, startChild } from './support/children';
import { endClients, mqttClient, publishReads, watchTopics } from './support/clients';
import { tagrangeJson } from './support/command';
import { csvFile, sweeps } from './support/feed';
import { lacksMosquitto, startMosquitto } from './support/mosquitto';
import { findProgram, lacks } from './support/needs';
import { startProxy } from './support/proxy';
import { configured, type Served, serve } from './support/serve';
import { exportedRows, rowsOf } from './support/stored';
import { until } from './support/until';

afterEach(() => endClients().then(killChildren));

const reads = sweeps(12);
const third = Math.floor(reads.length / 3);
const [first, second, last] = [reads.slice(0, third), reads.slice(third, 2 * third), reads.slice(2 * third)];
const databaseOf = ({ cwd }: Served) => join(cwd, 'tagrange.db');

function stored(served: Served, count: number) {
  return until(`${count} stored reads`, async () => (await served.status()).reads >= count);
}

async function expectEachOnce(served: Served, expected: Read[] = reads) {
  await stored(served, expected.length);
  expect(await exportedRows(databaseOf(served))).toEqual(rowsOf(expected));
  expect(await served.status()).toMatchObject({ reads: expected.length, rejected: 0 });
}

async function lockDatabase(served: Served) {
  const locker = new Sqlite(databaseOf(served), { timeout: 60_000 });
  locker.exec('begin immediate');
  return () => locker.close();
}

/** To the process, a limit on file size is a full disk, and unlike a small mount it needs no privilege. */
function limitFileSize({ pid }: Served, bytes: number | 'unlimited') {
  execFileSync('prlimit', ['--pid', String(pid), `--fsize=${bytes}:`]);
}

async function siteAtMosquitto() {
  const mosquitto = await startMosquitto(['allow_anonymous true', 'log_type all']);
  const served = await serve(['--broker', mosquitto.url]);
  const reader = await mqttClient(mosquitto.url);
  await publishReads(reader, first);
  const count = (line: string) =>
    mosquitto.output().match(new RegExp(`${line} tagrange-[0-9a-f]{10} `, 'g'))?.length ?? 0;
  return {
    mosquitto,
    served,
    reader,
    sent: () => count('Sending PUBLISH to'),
    acknowledged: () => count('Received PUBACK from'),
    restart: () => serve(['--broker', mosquitto.url], { cwd: served.cwd }),
  };
}

describe.skipIf(lacksMosquitto())('at Mosquitto, each read is stored once despite', () => {
  test('kill -9 in mid-stream, again and again', async () => {
    const site = await siteAtMosquitto();
    const topics = await watchTopics(site.mosquitto.url, 'tagrange/status');
    let { served } = site;
    for (const part of [second, last]) {
      await publishReads(site.reader, part.slice(0, 500));
      const publishing = publishReads(site.reader, part.slice(500));
      await served.stop('SIGKILL');
      await publishing;
      await until('the last will', () => topics.get('tagrange/status') === 'offline');
      served = await site.restart();
      await until('online', () => topics.get('tagrange/status') === 'online');
    }
    await expectEachOnce(served);
  });

  test('a locked database, then kill -9 with the messages delivered but not stored', async () => {
    const { served, reader, sent, acknowledged, restart } = await siteAtMosquitto();
    await until('the first acknowledgements', () => acknowledged() === first.length);
    const unlock = await lockDatabase(served);
    await publishReads(reader, [...second, ...last]);
    await until('delivery', () => sent() === reads.length);
    await served.stop('SIGKILL');
    expect(acknowledged()).toBe(first.length);
    unlock();
    await expectEachOnce(await restart());
  });

  test.skipIf(lacks('prlimit', findProgram('prlimit')))('a full disk', async () => {
    const { served, reader, acknowledged } = await siteAtMosquitto();
    await until('the first acknowledgements', () => acknowledged() === first.length);
    limitFileSize(served, 1);
    await publishReads(reader, [...second, ...last]);
    await until('the complaint', () => served.output().includes('Reads wait unacknowledged'));
    expect(await served.isReady()).toBe(false);
    expect(acknowledged()).toBe(first.length);
    limitFileSize(served, 'unlimited');
    await expectEachOnce(served);
    expect(await served.isReady()).toBe(true);
  });

  test('a restart of the broker', async () => {
    const { mosquitto, served, reader } = await siteAtMosquitto();
    const publishing = publishReads(reader, second);
    await mosquitto.stop();
    await until('/healthz to notice', async () => !(await served.isReady()));
    await mosquitto.start();
    await Promise.all([publishing, publishReads(reader, last)]);
    await expectEachOnce(served);
  });

  test('a cut network', async () => {
    const mosquitto = await startMosquitto();
    const proxy = await startProxy(mosquitto.port);
    const served = await serve(['--broker', proxy.url]);
    const reader = await mqttClient(mosquitto.url);
    await publishReads(reader, first);
    proxy.cut();
    await publishReads(reader, second);
    await until('the keep-alive to notice', async () => !(await served.isReady()));
    proxy.mend();
    await publishReads(reader, last);
    await expectEachOnce(served);
    const topics = await watchTopics(mosquitto.url, 'tagrange/status');
    await until('online', () => topics.get('tagrange/status') === 'online');
    proxy.stop();
  });
});

test.skipIf(lacksMosquitto())('a broker that returns with no memory gets the estimates, old and new', async () => {
  const mosquitto = await startMosquitto();
  const served = await serve(['--broker', mosquitto.url]);
  await publishReads(await mqttClient(mosquitto.url), sweeps(1), 100);
  const before = await watchTopics(mosquitto.url, 'tagrange/distance/#');
  await until('an estimate', () => before.size === 1);
  await mosquitto.stop('SIGKILL');
  await tagrangeJson(['import', csvFile(sweeps(1, 1))], { cwd: served.cwd });
  await until('an estimate made meanwhile', () => served.get('/api/tags/A001'));
  await mosquitto.start();
  const after = await watchTopics(mosquitto.url, 'tagrange/distance/#');
  await until('both estimates', () => after.size === 2);
  expect([...after.keys()].sort()).toEqual(['tagrange/distance/A000/dock/1', 'tagrange/distance/A001/dock/1']);
});

describe('the embedded broker', () => {
  test('acknowledges nothing while the database is locked, and all once it is free', async () => {
    const served = await serve();
    const reader = await mqttClient(served.brokerUrl);
    let acknowledged = 0;
    reader.on('packetreceive', ({ cmd }) => cmd === 'puback' && acknowledged++);
    const unlock = await lockDatabase(served);
    const publishing = publishReads(reader, reads);
    // A later client's whole round trip shows that the broker has had its turn.
    await (await mqttClient(served.brokerUrl)).publishAsync('other/topic', 'x', { qos: 1 });
    expect((await served.status()).reads).toBe(0);
    expect(acknowledged).toBe(0);
    unlock();
    await publishing;
    await served.stop('SIGKILL');
    expect(await exportedRows(databaseOf(served))).toEqual(rowsOf(reads));
  });

  test('after kill -9, takes what the reader resends, and has its retained topics back', async () => {
    const served = await serve();
    const reader = await mqttClient(served.brokerUrl);
    const earlier = sweeps(1, 100);
    await publishReads(reader, earlier, 100);
    const before = await watchTopics(served.brokerUrl, 'tagrange/distance/A064/#');
    await until('an estimate', () => JSON.parse([...before.values()][0]).reads === earlier.length);
    await publishReads(reader, first);
    const publishing = publishReads(reader, [...second, ...last]);
    await served.stop('SIGKILL');

    const again = await serve(['--mqtt-port', new URL(served.brokerUrl).port], { cwd: served.cwd });
    await publishing;
    await expectEachOnce(again, [...earlier, ...reads]);
    const after = await watchTopics(again.brokerUrl, 'tagrange/distance/A064/#');
    const estimate = await until('the retained estimate', () => after.get('tagrange/distance/A064/dock/1'));
    expect(JSON.parse(estimate).reads).toBe(earlier.length);
  });
});

describe.skipIf(lacks('strace', findProgram('strace')))('against a power cut', () => {
  /** What the service does to the database's log and to the reader, in order, while it takes one message. */
  async function stepsOf(config) {
    const served = await serve([], { cwd: configured(config) });
    const reader = await mqttClient(served.brokerUrl);
    await publishReads(reader, first.slice(0, 1));
    const calls = 'trace=pwrite64,fsync,fdatasync,write,writev';
    const trace = startChild('strace', ['-f', '-y', '-xx', '-s', '4', '-e', calls, '-p', String(served.pid)]);
    await until('strace to attach', () => trace.output().includes('attached'));
    await publishReads(reader, first.slice(1, 2));
    // A PUBACK starts with the bytes 40 02.
    const acknowledgement = /write.*"\\x40\\x02/;
    await until('the acknowledgement in the trace', () => acknowledgement.test(trace.output()));
    await trace.stop();
    const log = [...'.db-wal'].map((letter) => `\\x${letter.charCodeAt(0).toString(16)}`).join('');
    // Fits write to the log too, but from the main thread, whose id is the process's.
    const isCommit = (line) => line.includes(log) && !new RegExp(`^\\[pid +${served.pid}\\]`).test(line);
    const steps = trace
      .output()
      .split('\n')
      .flatMap((line) => {
        if (acknowledgement.test(line)) return 'acknowledge';
        return isCommit(line) ? (line.includes('sync(') ? 'sync' : 'write') : [];
      });
    return steps.filter((step, i) => step !== steps[i - 1]).slice(0, 3);
  }

  test('a read is synced to disk before it is acknowledged', async () => {
    expect(await stepsOf('')).toEqual(['write', 'sync', 'acknowledge']);
  });

  test('syncCommits: false trades that away', async () => {
    expect((await stepsOf('syncCommits: false')).slice(0, 2)).toEqual(['write', 'acknowledge']);
  });
});
