import { isReserved } from '@tagrange/broker';
import type { Read } from '@tagrange/contract';
import { decodeMessage, MAX_NAME_LENGTH, type MessageOptions } from '@tagrange/readers';
import type { Settings } from '@tagrange/settings';
import type { Batch, Reject } from '@tagrange/store';
import type { Arrival } from './inbox';
import { readerFinder } from './routes';

const SOURCE_LENGTH = 256;
const EXCERPT_BYTES = 1024;

/** A topic or payload may hold any bytes, and PostgreSQL's text may not hold NUL. */
function storable(text: string): string {
  return text.replaceAll('\0', '\uFFFD');
}

function sourceOf({ topic }: Arrival): string {
  return storable(topic.slice(0, SOURCE_LENGTH));
}

/** Refuses a message as a whole, and keeps its start. */
export function refusal(arrival: Arrival, reason: string): Reject {
  return { source: sourceOf(arrival), reason, text: storable(arrival.payload.toString('utf8', 0, EXCERPT_BYTES)) };
}

/** Decodes a group of messages into what one transaction stores. */
export function batcher(settings: Settings): (arrivals: Arrival[]) => Omit<Batch, 'arrivalMs'> {
  const { messageBytes: maxBytes, tags: maxTags } = settings.limits;
  const readerAt = readerFinder(settings);
  const listed = new Map(settings.readers.map((reader) => [reader.name, reader]));
  const settingsOf: MessageOptions['settingsOf'] = (name) => listed.get(name);
  // Reads that come without a time each get their own microsecond, or equal ones would pass for duplicates.
  let lastArrivalMs = 0;
  let nextUs = 0;

  return (arrivals: Arrival[]): Omit<Batch, 'arrivalMs'> => {
    const reads: Read[] = [];
    const rejects: Reject[] = [];
    const lost: { reader: string; reads: number }[] = [];
    for (const arrival of arrivals) {
      const { topic, payload, arrivalMs } = arrival;
      // A wide filter in the config brings back tagrange's own messages.
      if (isReserved(topic, settings)) continue;
      if (payload.length > maxBytes) {
        rejects.push(
          refusal(arrival, `The message is over ${maxBytes} bytes. Send less, or raise limits.messageBytes.`),
        );
        continue;
      }
      const reader = readerAt(topic);
      const arrivalUs = Math.max(arrivalMs * 1000, arrivalMs < lastArrivalMs ? 0 : nextUs);
      const decoded = decodeMessage(payload, { reader, arrivalUs, settingsOf, maxBytes });
      lastArrivalMs = arrivalMs;
      nextUs = arrivalUs + decoded.reads.length;

      for (const read of decoded.reads) reads.push(read);
      const name = reader && storable(reader.slice(0, MAX_NAME_LENGTH));
      for (const { reason, text } of decoded.rejected)
        rejects.push({ source: sourceOf(arrival), reader: name, reason, text });
      if (decoded.lostReads > 0) lost.push({ reader: name ?? 'default', reads: decoded.lostReads });
    }
    return { reads, rejects, lost, maxTags };
  };
}
