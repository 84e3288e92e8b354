/** A reader that sums up several reads in one report takes its RSSI from one channel, and its phase from another. */
import { channelKey, type ScanRead } from '../scan';
import { groupBy, mean, median, sum } from '../statistics';

/** Readers stay on a channel for 0.2 to 0.4 s, so reports this far apart span a hop. */
const HOP_US = 200_000;
/** A weak tag's RSSI jitters too, so reports that do not count their reads must span two hops to be suspected. */
const UNCOUNTED_HOPS = 2;
const MIN_RETURNS = 10;
/** A true RSSI repeats on its channel within this, and channels differ by far more than it does. */
const REPEATS_WITHIN = { db: 1.5, shareOfVariance: 0.6 };

function squares(values: readonly number[]): number {
  const centre = mean(values);
  return sum(values.map((value) => (value - centre) ** 2));
}

function rssiIgnoresChannel(reads: readonly ScanRead[]): boolean {
  const heard = reads.filter(({ frequencyMhz, rssiDbm }) => frequencyMhz !== null && rssiDbm !== null);
  const byChannel = groupBy(heard, ({ frequencyMhz }) => channelKey(Number(frequencyMhz))).map((ofChannel) =>
    ofChannel.map(({ rssiDbm }) => Number(rssiDbm)),
  );
  const returns = heard.length - byChannel.length;
  if (returns < MIN_RETURNS) return false;
  const within = sum(byChannel.map(squares)) / returns;
  const overall = squares(byChannel.flat()) / (heard.length - 1);
  return within > REPEATS_WITHIN.db ** 2 && within > REPEATS_WITHIN.shareOfVariance * overall;
}

/** By the reports' own counts, or, where they have none, by an RSSI that does not repeat on its channel. */
export function areMerged(reads: readonly ScanRead[]): boolean {
  const gapsUs = reads.slice(1).map((read, i) => read.timeUs - reads[i].timeUs);
  if (gapsUs.length === 0 || median(gapsUs) < HOP_US) return false;
  if (reads.filter(({ readCount = 1 }) => readCount > 1).length > reads.length / 2) return true;
  return median(gapsUs) >= UNCOUNTED_HOPS * HOP_US && rssiIgnoresChannel(reads);
}
