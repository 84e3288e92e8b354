/** What following a tag adds to its newest estimate. */
import { isMeasured, type Link, type TrackPoint } from '@tagrange/contract';
import { type Ranging, rangeAfterMove } from '@tagrange/ranging';
import type { ScanBounds, Store, StoredRead } from '@tagrange/store';
import { type Borrowed, borrow, trackOf, withBorrowed } from '@tagrange/tracking';
import type { EstimateInputs } from '../fitting/estimate-inputs';
import { sortedReads } from '../fitting/scan-reads';
import { gaugeOf } from './gauge';

export interface NewestScan {
  link: Link & { id: number };
  scan: ScanBounds;
  reads: readonly StoredRead[];
  /** The scan before it. */
  before: ScanBounds | undefined;
}

/** A moving tag's newest point rests on this much reading. */
const MOTION_US = 8e6;
/** A shorter rest may be only a turn. */
const LEAST_REST_US = 1.5e6;
/** A move is looked for from this long before a scan's start to this long after it. */
const MOVE_US = { before: 40e6, after: 4e6 };
/** The phase is never held over a longer gap. */
const GAP_US = 2e6;
/** A scan that is read less often than this held no phase through a move. */
const LEAST_READS_PER_S = 3;
const REMEMBERED_MOVES = 500;

const moves = new WeakMap<Store, Map<string, Borrowed>>();

/** A scan holds its move until a sweep at the new place has cut it, but the phase shows far sooner that the tag rests. */
function underWayOrPutDown(
  { link: { epc }, scan, reads }: NewestScan,
  ranging: Ranging,
  inputs: EstimateInputs,
): { ranging: Ranging; motion?: TrackPoint } {
  const { ruler, sign } = gaugeOf(epc, inputs);
  const recent = reads.filter(({ timeUs }) => timeUs > scan.endUs - MOTION_US);
  const { points, restStartUs } = trackOf(recent, ruler, sign);
  if (restStartUs !== null && scan.endUs - restStartUs >= LEAST_REST_US) {
    const rest = { epc, reads: recent.filter(({ timeUs }) => timeUs >= restStartUs) };
    const atRest = rangeAfterMove(ranging, rest, inputs.calibration, inputs.settings);
    if (atRest.status === 'ok') return { ranging: atRest };
  }
  return { ranging, motion: points.at(-1) };
}

function mayFollowMove({ scan, before }: NewestScan, maxLengthS: number): boolean {
  if (!before || isMeasured(scan) || scan.startUs - before.endUs >= GAP_US) return false;
  const lengthS = (before.endUs - before.startUs) / 1e6;
  // A scan that only its length ended was followed by no move.
  return scan.startUs - before.startUs <= maxLengthS * 1e6 && before.reads >= LEAST_READS_PER_S * lengthS;
}

async function sharpened(store: Store, newest: NewestScan, ranging: Ranging, inputs: EstimateInputs): Promise<Ranging> {
  const { link, scan, reads, before } = newest;
  const { ruler, sign } = gaugeOf(link.epc, inputs);
  const span = { fromUs: scan.startUs - MOVE_US.before, toUs: scan.startUs + MOVE_US.after };
  if (!ruler || !ranging.posterior || scan.endUs <= span.toUs) return ranging;
  const early = reads.findIndex(({ timeUs }) => timeUs > span.toUs);
  const key = [link.id, scan.startUs, early, before?.startUs, before?.reads, inputs.key].join();
  const known = moves.get(store) ?? new Map<string, Borrowed>();
  const borrowed = known.get(key) ?? borrow(await sortedReads(store, link.id, span), ruler, sign);
  moves.set(store, known.set(key, borrowed));
  if (known.size > REMEMBERED_MOVES) known.delete(String(known.keys().next().value));
  return borrowed.length === 0 ? ranging : { ...ranging, ...withBorrowed(ranging.posterior, borrowed, ruler) };
}

/** A moving tag gains its track's newest point. One that has just come to rest gains what was learned on its way. */
export async function withMotion(
  store: Store,
  newest: NewestScan,
  ranging: Ranging,
  inputs: EstimateInputs,
  maxLengthS: number,
): Promise<{ ranging: Ranging; motion?: TrackPoint }> {
  if (ranging.status === 'moving') return underWayOrPutDown(newest, ranging, inputs);
  if (ranging.status !== 'ok' || !mayFollowMove(newest, maxLengthS)) return { ranging };
  return { ranging: await sharpened(store, newest, ranging, inputs) };
}
