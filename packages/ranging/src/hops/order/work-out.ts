/** From scans of still tags to a hop table, or the reason why they do not settle it. */
import type { ScanRead } from '../../scan';
import { isRefusal, screen } from '../../slope/screen';
import { spread } from '../../statistics';
import { findOrder } from './find-order';
import { type Profile, profileOf, unmapped } from './profile';

export interface HopBand {
  /** Rising, and evenly spaced. */
  channelsMhz: readonly number[];
  /** Whether the reader's phase rises (1) or falls (−1) with frequency. */
  slopeSign: 1 | -1;
}

export type WorkedOut<Scan> =
  | {
      hopTableMhz: number[];
      /** The scans that it rests on. */
      scans: Scan[];
      /** The log likelihood by which it beats the next best order. */
      margin: number;
    }
  | { refusal: string /** The scans that the refusal is about, if it is about some. */; scans: Scan[] };

/** Wrong orders from real scans have won by up to 3, so this is twice that. `npm run bench -- hop-table` checks it. */
const MIN_MARGIN = 6;
/** One place's echoes can favour a wrong order however long the tag stays. */
const MIN_UNLIKE_SCANS = 2;
/** Fewer channels are too close together to tell their order, and their order matters little. */
const MIN_CHANNELS = 10;
/** More scans are tried only if this many leave a doubt. */
const SCANS = [20, 60];
/** Weak or disturbed scans follow no order, but they are not this many. */
const MAX_STRAY_SHARE = 1 / 3;

const MORE =
  'Record a still tag for 20 seconds at each of five or more places, at different distances from the antenna.';

function isStill(reads: readonly ScanRead[]): boolean {
  const outcome = screen(reads);
  return !isRefusal(outcome) || outcome.status !== 'moving';
}

function faultOfIndexes(scans: readonly (readonly ScanRead[])[], count: number): string | undefined {
  const indexes = new Set(
    scans.flatMap((reads) => [...new Set(reads.map(({ channelIndex }) => Number(channelIndex)))]),
  );
  if (indexes.size === 0) return 'No read has both a channel index and a phase.';
  const highest = Math.max(...indexes);
  if (highest > count)
    return `The channel indexes run to ${highest}, and the band has ${count} channels. Name the reader's band with --band.`;
  if (indexes.size === count) return undefined;
  const fromZero = indexes.size === count - 1 && highest === count - 1 ? ' Channel indexes must count from 1.' : '';
  return `Only ${indexes.size} of the band's ${count} channels were heard. Record for longer, or name the reader's band with --band.${fromZero}`;
}

function decide<Scan>(usable: { scan: Scan; profile: Profile }[], band: HopBand): WorkedOut<Scan> {
  const found = findOrder(
    usable.map(({ profile }) => profile),
    band.channelsMhz.length,
  );
  const those = (follows: boolean): Scan[] =>
    usable.filter((_, i) => found.follows[i] === follows).map(({ scan }) => scan);
  if (found.margin < MIN_MARGIN || found.unlikeScans < MIN_UNLIKE_SCANS) {
    return {
      refusal: `The scans fit more than one order of the channels. ${MORE} All must be from one reader, since it last started.`,
      scans: [],
    };
  }
  if (those(false).length > MAX_STRAY_SHARE * usable.length || found.signsDiffer) {
    return {
      refusal:
        'The scans do not all follow one order. The reader may have changed its order between them: give those of one day.',
      scans: those(false),
    };
  }
  const rising = band.slopeSign === -1 ? found.order : found.order.toReversed();
  return {
    hopTableMhz: band.channelsMhz.map((_, index) => band.channelsMhz[rising.indexOf(index)]),
    scans: those(true),
    margin: found.margin,
  };
}

/**
 * Any frequencies that the reads already have are ignored.
 *
 *     workOutHopTable(scans, { channelsMhz: [902.75, 903.25, …], slopeSign: -1 })
 */
export function workOutHopTable<Scan extends { reads: readonly ScanRead[] }>(
  scans: readonly Scan[],
  band: HopBand,
): WorkedOut<Scan> {
  const count = band.channelsMhz.length;
  if (count < MIN_CHANNELS) {
    return {
      refusal: `A band of ${count} channels is too narrow to show their order. Take the table from the reader's capabilities.`,
      scans: [],
    };
  }
  const all = scans.map((scan) => ({ scan, reads: unmapped(scan.reads) }));
  const fault = faultOfIndexes(
    all.map(({ reads }) => reads),
    count,
  );
  if (fault) return { refusal: fault, scans: [] };
  const usable = all
    .map(({ scan, reads }) => ({ scan, reads, profile: profileOf(reads, count) }))
    .filter(({ reads, profile }) => profile.channels >= count / 2 && isStill(reads));
  if (usable.length === 0)
    return { refusal: `No tag stayed still while it was heard on half of the channels. ${MORE}`, scans: [] };
  const first = decide(spread(usable, SCANS[0]), band);
  return 'refusal' in first && usable.length > SCANS[0] ? decide(spread(usable, SCANS[1]), band) : first;
}
