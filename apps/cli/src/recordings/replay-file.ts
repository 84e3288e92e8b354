import { setTimeout as sleep } from 'node:timers/promises';
import { connectOnce } from '@tagrange/broker';
import { type Read, readsTopic, UserError } from '@tagrange/contract';
import { type Decoded, toPlainJson } from '@tagrange/readers';
import { settingsOf } from '../open-site';
import { print, progressBar } from '../output';
import { counted, remark } from '../views/words';
import type { RecordingFlags } from './flags';
import { recordingOptions } from './options';
import { batchesOf, conclude, openSource } from './source';

export interface ReplayFlags extends RecordingFlags {
  broker: string;
  speed?: number;
}

/** A broker acknowledges at once, and drops what outruns a subscriber: Mosquitto after 1,000 messages. */
const MAX_READS_PER_MS = 20;
const READS_PER_MESSAGE = 200;
/** At the recorded pace, reads that are due this close together share a message. */
const REPORT_PERIOD_MS = 50;
const ACKNOWLEDGEMENT_TIMEOUT_MS = 30_000;

interface Report {
  reads: Read[];
  /** Since the replay began. */
  dueMs: number;
}

/** Groups the reads that are sent together. */
async function* reportsOf(batches: AsyncIterable<Decoded>, speed: number | undefined): AsyncGenerator<Report> {
  let firstUs: number | undefined;
  let dueMs = 0;
  let report: Report = { reads: [], dueMs };
  const periodMs = speed === undefined ? Number.POSITIVE_INFINITY : REPORT_PERIOD_MS;
  for await (const { reads } of batches) {
    for (const read of reads) {
      firstUs ??= read.timeUs;
      dueMs = Math.max(dueMs + 1 / MAX_READS_PER_MS, speed ? (read.timeUs - firstUs) / 1000 / speed : 0);
      if (report.reads.length === READS_PER_MESSAGE || dueMs - report.dueMs > periodMs) {
        yield report;
        report = { reads: [], dueMs };
      }
      // A reader knows no measured distance or place.
      report.reads.push({ ...read, distanceM: null, placeM: undefined });
    }
  }
  yield report;
}

function messagesOf(reads: Read[]): [topic: string, payload: string][] {
  return [...new Set(reads.map(({ reader }) => reader))].map((name) => {
    const own = reads.filter(({ reader }) => reader === name).map(toPlainJson);
    return [readsTopic(name), own.length === 1 ? own[0] : `[${own.join(',')}]`];
  });
}

type Client = Awaited<ReturnType<typeof connectOnce>>;

/** Waits for the acknowledgement. The client alone would wait for ever on a broken connection. */
function publish(client: Client, topic: string, payload: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => finish(new Error('it does not answer')), ACKNOWLEDGEMENT_TIMEOUT_MS);
    const onClose = (): void => finish(new Error('it closed the connection'));
    function finish(error?: Error): void {
      clearTimeout(timer);
      client.off('close', onClose);
      if (error)
        reject(new UserError(`The broker stopped taking reads: ${error.message}. Replaying again doubles nothing.`));
      else resolve();
    }
    client.once('close', onClose);
    if (client.connected) client.publish(topic, payload, { qos: 1 }, finish);
    else onClose();
  });
}

export async function replayFile(path: string, flags: ReplayFlags): Promise<void> {
  const settings = await settingsOf(flags, ['mqtt']);
  const source = await openSource(path, recordingOptions(flags, settings));
  const client = await connectOnce(flags.broker, settings.mqtt);
  const startMs = performance.now();
  try {
    for await (const { reads, dueMs } of reportsOf(batchesOf(source, progressBar(path)), flags.speed)) {
      const waitMs = startMs + dueMs - performance.now();
      if (waitMs >= 1) await sleep(Math.min(waitMs, 2 ** 31 - 1));
      for (const [topic, payload] of messagesOf(reads)) await publish(client, topic, payload);
    }
    await client.endAsync();
  } finally {
    client.stream.destroy();
  }
  conclude(source);
  const { reads, rejected, measured, placed } = source.tally;
  if (measured + placed > 0)
    remark(`${path}: Its measured distances and places were not sent. To calibrate on them, import it.`);
  print(flags, { published: reads, rejected }, () => `Published ${counted(reads, 'read')}.`);
}
