import type { Link, Progress, Track, Trail } from '@tagrange/contract';
import { isIgnored } from '@tagrange/settings';
import { ALL_TIME, type LinkState, type Span } from '@tagrange/store';
import type { Context } from '../context';
import { catchUp, inParallel } from '../keeping-up/catch-up';
import { Following } from './following';
import type { PastRequest } from './past';

export interface MotionQuery extends Partial<Link> {
  sinceUs?: number;
  untilUs?: number;
  /** Only this much, up to each tag's newest read. */
  lastS?: number;
  /** For one tag. More is refused. */
  mostReads?: number;
  onProgress?: Progress;
}

/** Tracks and trails are not stored. They follow from the reads, and last as long as those do. */
export interface Motion {
  /** Oldest first. */
  tracks(query?: MotionQuery): Promise<Track[]>;
  trails(query?: MotionQuery): Promise<Trail[]>;
  /** The last few seconds of each tag that a scheduler is following across the floor. They list no crossings. */
  underWay(): Promise<Trail[]>;
  hasHeard(epc: string): Promise<boolean>;
  /** For the scheduler that publishes. */
  follow(): Following;
}

/** About a gigabyte of memory. */
const MOST_READS = 2_000_000;
/** Reads on either side of the time that is asked for settle the points at its ends. */
const MARGIN_US = { before: 120e6, after: 5e6 };
const UNDER_WAY_MS = 3000;

function spansOf(links: readonly LinkState[], { sinceUs, untilUs, lastS }: MotionQuery): { span: Span; wanted: Span } {
  const wanted = { fromUs: sinceUs ?? ALL_TIME.fromUs, toUs: untilUs ?? ALL_TIME.toUs };
  const toUs = Math.min(ALL_TIME.toUs, wanted.toUs + MARGIN_US.after);
  const span = { fromUs: Math.max(ALL_TIME.fromUs, wanted.fromUs - MARGIN_US.before), toUs };
  if (lastS === undefined) return { span, wanted };
  const ends = links.flatMap(({ newestUs, fresh, recut }) => [newestUs, fresh?.toUs, recut?.toUs]);
  const newestUs = Math.max(0, ...ends.flatMap((endUs) => (endUs === ALL_TIME.toUs ? [] : (endUs ?? []))));
  const fromUs = Math.round(Math.min(newestUs, wanted.toUs) - lastS * 1e6);
  return { span: { fromUs: Math.max(span.fromUs, fromUs), toUs }, wanted };
}

async function ofEachTag<Run extends Track | Trail>(
  context: Context,
  query: MotionQuery,
  job: (request: PastRequest) => Promise<Run[]>,
): Promise<Run[]> {
  const { epc, reader, antenna, mostReads = MOST_READS } = query;
  const { settings } = context;
  await catchUp(context, { epc, reader, antenna }, { cutOnly: true, outdatedOnly: true });
  const byTag = new Map<string, LinkState[]>();
  for (const link of await context.store.links.find({ epc, reader, antenna })) {
    if (epc !== undefined || !isIgnored(settings, link.epc))
      byTag.set(link.epc, [...(byTag.get(link.epc) ?? []), link]);
  }
  const found: Run[][] = [];
  await inParallel(context, [...byTag.values()], async (links) => {
    found.push(await job({ settings, links, mostReads, ...spansOf(links, query) }));
    query.onProgress?.(found.length, byTag.size);
  });
  const startMs = ({ points }: Run): number => Date.parse(points[0].time);
  return found.flat().sort((a, b) => startMs(a) - startMs(b) || a.epc.localeCompare(b.epc));
}

export function motionOf(context: Context): Motion {
  const { store, runner, now } = context;
  return {
    tracks: (query = {}) => ofEachTag(context, query, (request) => runner.run('tracksOfTag', request)),
    trails: (query = {}) => ofEachTag(context, query, (request) => runner.run('trailsOfTag', request)),
    underWay: async () =>
      (await store.tracks.trailsSince(now() - UNDER_WAY_MS)).map((trail) => ({ ...trail, crossings: [] })),
    hasHeard: async (epc) => (await store.tracks.linksOf([epc])).length > 0,
    follow: () => new Following(context),
  };
}
