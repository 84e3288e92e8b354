import type { Link, Track, TrailPoint } from '@tagrange/contract';
import { isMeasured } from '@tagrange/contract';
import type { Store } from '@tagrange/store';
import { type GateCrossing, LiveTrack, LiveTrail, trailPointOf, USUAL_SIGN, WINDOW_US } from '@tagrange/tracking';
import { sortedReads } from '../fitting/scan-reads';
import type { Grounds } from './grounds';
import type { Pacer } from './pacer';

type ArrivingLink = Link & { id: number; arrivalMs: number };

/** What there is to tell of one tag. */
export interface News {
  epc: string;
  /** Each holds only its newest point. */
  tracks: Track[];
  /** The last few seconds, if a point has been added. */
  trail: TrailPoint[] | null;
  crossings: (Omit<GateCrossing, 'timeUs'> & { atMs: number })[];
}

interface FollowedLink extends Awaited<ReturnType<Grounds['of']>> {
  link: ArrivingLink;
  track: LiveTrack;
  /** Of the newest read taken. */
  timeUs: number;
  grounds: Grounds;
}

/** Reads from before the stir show where the tag set off from. */
const LEAD_US = 4e6;
/** A read that is further ahead of the stir than the time since allows has a wrong clock. */
const AHEAD_US = 600e6;
/** Points go on for this long after a move, so that subscribers see the tag at rest. */
const AFTER_MOVE_US = 1e6;
const TRAIL_EVERY_MS = 300;
const SILENCE_MS = 1000;
/** A tag is let go after this long without a sign of moving, or sooner where the phase shows it at rest. */
const PATIENCE_MS = { unsure: 6000, resting: 2000 };
const READS_A_SLICE = 30;

/** A tag that has stirred, until it has been still or silent for a while. */
export class FollowedTag {
  /** When its trail was last brought up to date. */
  trailMs = 0;
  private readonly links = new Map<number, FollowedLink>();
  private points: TrailPoint[] = [];
  private newestUs = -Infinity;
  private movedUs = -Infinity;
  private heardMs = 0;
  /** Whether the trail has yet to see the newest reads, and has yet to be closed after them. */
  private owed: 'nothing' | 'closing' | 'reads' = 'nothing';
  private activeMs: number;

  constructor(
    readonly epc: string,
    private readonly stirUs: number,
    private readonly startMs: number,
    readonly trail: LiveTrail = new LiveTrail(),
  ) {
    this.activeMs = startMs;
  }

  stir(nowMs: number): void {
    this.activeMs = nowMs;
  }

  isDone(nowMs: number): boolean {
    const idleMs = nowMs - this.activeMs;
    if (idleMs <= PATIENCE_MS.resting) return false;
    const resting = [...this.links.values()].filter(({ track }) => track.hasRested(1000 * PATIENCE_MS.resting));
    return idleMs > PATIENCE_MS.unsure || resting.length > this.links.size / 2;
  }

  /** Takes the reads that have arrived at these links since the last step, and gives the new points. */
  async step(
    store: Store,
    grounds: Grounds,
    links: readonly ArrivingLink[],
    nowMs: number,
    pacer: Pacer,
  ): Promise<Track[]> {
    const changed = links.filter(({ id, arrivalMs }) => arrivalMs !== this.links.get(id)?.link.arrivalMs);
    const heard: FollowedLink[] = [];
    for (const link of changed) heard.push(...(await this.take(store, grounds, link, nowMs, pacer)));
    if (heard.length > 0) [this.heardMs, this.owed] = [nowMs, 'reads'];
    const tracks: Track[] = [];
    for (const { link, track, ruler, timeUs } of heard) {
      if (!track.movedSince(timeUs - AFTER_MOVE_US)) continue;
      const { epc, reader, antenna } = link;
      // A rest is left to the estimates, whose full model is too dear to repeat here.
      const point = track.newest(ruler && Object.assign(ruler, { rangeRest: undefined }));
      tracks.push({ epc, reader, antenna, passage: track.passage(), points: [point] });
      this.activeMs = nowMs;
    }
    return tracks;
  }

  private async take(
    store: Store,
    grounds: Grounds,
    link: ArrivingLink,
    nowMs: number,
    pacer: Pacer,
  ): Promise<FollowedLink[]> {
    const known = this.links.get(link.id);
    const gauge = known?.grounds === grounds ? known : await grounds.of(link);
    const fromUs = known ? known.timeUs + 1 : this.stirUs - LEAD_US;
    const toUs = Math.round(this.stirUs + 1000 * (nowMs - this.startMs) + AHEAD_US);
    const all = await sortedReads(store, link.id, { fromUs, toUs });
    const track = known?.track ?? new LiveTrack(gauge.sign);
    const followed = { ...gauge, link, track, grounds, timeUs: all.at(-1)?.timeUs ?? fromUs - 1 };
    this.links.set(link.id, followed);
    // After a long delay only the newest reads are news. The rest are there for whoever asks for the past.
    const reads = all.filter((read) => !isMeasured(read) && read.timeUs > followed.timeUs - 3 * WINDOW_US);
    if (reads.length === 0) return [];
    for (let from = 0; from < reads.length; from += READS_A_SLICE) {
      if (from > 0) await pacer.breathe();
      track.add(reads.slice(from, from + READS_A_SLICE));
    }
    this.newestUs = Math.max(this.newestUs, followed.timeUs);
    return [followed];
  }

  isTrailDue(nowMs: number): boolean {
    if (nowMs - this.heardMs >= SILENCE_MS) return this.owed !== 'nothing';
    return nowMs - this.trailMs >= TRAIL_EVERY_MS;
  }

  /** Brings the trail up to date. */
  locate({ floor, settings }: Grounds, nowMs: number, mayReseed: () => boolean): Pick<News, 'trail' | 'crossings'> {
    const isLast = nowMs - this.heardMs >= SILENCE_MS;
    if (!isLast && this.owed !== 'reads') return { trail: null, crossings: [] };
    [this.trailMs, this.owed] = [nowMs, isLast ? 'nothing' : 'closing'];
    const heard = [...this.links.values()]
      .sort((a, b) => a.link.id - b.link.id)
      .flatMap(({ link, placed, sign = USUAL_SIGN, track }) =>
        placed ? { reader: link.reader, antenna: placed, sign, fixes: track.fixes } : [],
      );
    const update = this.trail.update(heard, floor, settings.gates, isLast, mayReseed);
    if (!update) return { trail: null, crossings: [] };
    const { newest } = update;
    const crossings = update.crossings.map(({ timeUs, ...crossing }) => ({
      ...crossing,
      atMs: Math.round(this.heardMs - (this.newestUs - timeUs) / 1000),
    }));
    if (newest.moving && !isLast) [this.movedUs, this.activeMs] = [newest.timeUs, nowMs];
    const [point, last] = [trailPointOf(newest), this.points.at(-1)];
    const isNews = point.time !== last?.time && (last?.moving || newest.timeUs - this.movedUs <= AFTER_MOVE_US);
    if (!isNews) return { trail: null, crossings };
    this.points = [...this.points.filter(({ time }) => 1000 * Date.parse(time) > newest.timeUs - WINDOW_US), point];
    return { trail: this.points, crossings };
  }
}
