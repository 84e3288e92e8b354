/**
 * When a reader hopped, from the channel indexes of all that it heard. A read's own index can be one behind, because a
 * report that gathers replies across a hop names the channel of the first, and has the time and phase of the last.
 */
import type { LinkRead } from '../read';

/** How many hops the reader had made by a read's time, with the share of the dwell that had passed. Null if unknown. */
export type HopClock = (read: LinkRead) => number | null;

/** Dwells vary a little, so only this many on either side set the clock. */
const NEAR_DWELLS = 6;
const LONGEST_DWELL_US = 1e6;
/** The first read of a dwell comes about this share of it after the hop, at the soonest. */
const LEAD = 0.07;
const LEAST_SPANS = 5;

interface Arrival {
  index: number;
  timeUs: number;
}

/** The first read of each visit to a channel. */
function arrivalsOf(reads: readonly LinkRead[]): Arrival[] {
  const heardUs = new Map<number, number>();
  const arrivals: Arrival[] = [];
  for (const { channelIndex: index, timeUs } of reads.toSorted((a, b) => a.timeUs - b.timeUs)) {
    if (index === undefined) continue;
    if (timeUs - (heardUs.get(index) ?? -Infinity) > LONGEST_DWELL_US) arrivals.push({ index, timeUs });
    heardUs.set(index, timeUs);
  }
  return arrivals;
}

/** Null unless the indexes count up at a steady pace. */
function dwellOf(arrivals: readonly Arrival[]): number | null {
  const spansUs = arrivals.slice(NEAR_DWELLS).flatMap(({ index, timeUs }, i) => {
    const hops = index - arrivals[i].index;
    return hops >= NEAR_DWELLS && hops <= 2 * NEAR_DWELLS ? (timeUs - arrivals[i].timeUs) / hops : [];
  });
  if (spansUs.length < Math.max(LEAST_SPANS, arrivals.length / 3)) return null;
  return spansUs.sort((a, b) => a - b)[spansUs.length >> 1];
}

/** The reads must be of one reader, and may be of several antennas. */
export function hopClockOf(reads: readonly LinkRead[]): HopClock {
  const arrivals = arrivalsOf(reads);
  const dwellUs = dwellOf(arrivals);
  return ({ channelIndex, timeUs }) => {
    if (channelIndex === undefined || !dwellUs) return null;
    let hops = channelIndex;
    for (const arrival of arrivals) {
      const since = (timeUs - arrival.timeUs) / dwellUs;
      // An arrival from another round of the table would put the clock far ahead.
      const implied = arrival.index + since + LEAD;
      if (Math.abs(since) <= NEAR_DWELLS && implied < channelIndex + 3) hops = Math.max(hops, implied);
    }
    return hops;
  };
}
