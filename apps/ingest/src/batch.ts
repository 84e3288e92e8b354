import { isReserved } from '@tagrange/broker';
import type { Read } from '@tagrange/contract';
import { decodeMessage, MAX_NAME_LENGTH, type MessageOptions } from '@tagrange/readers';
import type { Settings } from '@tagrange/settings';
import type { Batch, Reject } from '@tagrange/store';
import { type Sign, signOf } from './health/signs';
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

/** What one transaction stores, and what the messages without reads said of their readers. */
export interface Decoded extends Omit<Batch, 'arrivalMs'> {
  signs?: Sign[];
  /** For each reader whose reads name no antenna, what to say of that. */
  noAntenna?: Map<string, string>;
}

/** One transaction's worth, from its parts in order. */
export function joined(parts: Decoded[]): Decoded {
  return {
    reads: ([] as Read[]).concat(...parts.map(({ reads }) => reads)),
    rejects: parts.flatMap(({ rejects = [] }) => rejects),
    lost: parts.flatMap(({ lost = [] }) => lost),
    maxTags: parts.at(-1)?.maxTags,
    signs: parts.flatMap(({ signs = [] }) => signs),
    noAntenna: new Map(parts.flatMap(({ noAntenna = [] }) => [...noAntenna])),
  };
}

interface Lookups {
  settings: Settings;
  readerAt: (topic: string) => string | undefined;
  settingsOf: MessageOptions['settingsOf'];
}

function lookupsOf(settings: Settings): Lookups {
  const listed = new Map(settings.readers.map((reader) => [reader.name, reader]));
  return { settings, readerAt: readerFinder(settings), settingsOf: (name) => listed.get(name) };
}

/** Decodes groups of messages, each by the settings of its moment. */
export function batcher(site: { readonly settings: Settings }): (arrivals: Arrival[]) => Decoded {
  let lookups = lookupsOf(site.settings);
  // Reads that come without a time each get their own microsecond, or equal ones would pass for duplicates.
  let lastArrivalMs = 0;
  let nextUs = 0;

  return (arrivals: Arrival[]): Decoded => {
    if (lookups.settings !== site.settings) lookups = lookupsOf(site.settings);
    const { settings, readerAt, settingsOf } = lookups;
    const { messageBytes: maxBytes, tags: maxTags } = settings.limits;
    const signs: Sign[] = [];
    const noAntenna = new Map<string, string>();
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
      if (decoded.noAntenna) noAntenna.set(decoded.reads[0].reader, decoded.noAntenna);
      const name = reader && storable(reader.slice(0, MAX_NAME_LENGTH));
      for (const { reason, text } of decoded.rejected)
        rejects.push({ source: sourceOf(arrival), reader: name, reason, text });
      if (decoded.lostReads > 0) lost.push({ reader: name ?? 'default', reads: decoded.lostReads });
      if (name && decoded.reads.length + decoded.rejected.length === 0 && payload.length > 0)
        signs.push(signOf(name, payload));
    }
    return { reads, rejects, lost, maxTags, signs, noAntenna };
  };
}
