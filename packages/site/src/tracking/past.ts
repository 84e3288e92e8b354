/** The jobs that work out one tag's tracks and trails from its stored reads. */
import { isMeasured, type Link, type Track, type Trail, UsageError } from '@tagrange/contract';
import { antennaSettings, type Settings } from '@tagrange/settings';
import type { Span, Store, StoredRead } from '@tagrange/store';
import { runsOf, trackOf, trailOf } from '@tagrange/tracking';
import { sortedReads } from '../fitting/scan-reads';
import { Grounds } from './grounds';

export interface PastRequest {
  settings: Settings;
  /** Of one tag. */
  links: (Link & { id: number })[];
  /** The reads to use, and the part of the result that is wanted. */
  span: Span;
  wanted: Span;
  mostReads: number;
}

async function readsOf(store: Store, { links, span, mostReads }: PastRequest): Promise<StoredRead[][]> {
  const lists: StoredRead[][] = [];
  let left = mostReads;
  for (const { id, epc } of links) {
    if ((await store.reads.timeAfter(id, span, left)) !== undefined) {
      const most = mostReads.toLocaleString('en-US');
      throw new UsageError(`Tag ${epc} has over ${most} reads in that time. Ask for less, with "since" and "until".`);
    }
    lists.push(await sortedReads(store, id, span));
    left -= lists[lists.length - 1].length;
  }
  return lists;
}

/** A pause ends a run, and so does a measured distance or place. */
function unmeasuredRuns<Read extends StoredRead>(reads: readonly Read[], { scans }: Settings): Read[][] {
  const isBreak = (before: Read, read: Read): boolean =>
    read.timeUs - before.timeUs >= scans.pauseS * 1e6 || isMeasured(before) !== isMeasured(read);
  return runsOf(reads, isBreak).filter(([first]) => !isMeasured(first));
}

function within({ fromUs, toUs }: Span): (point: { time: string }) => boolean {
  return ({ time }) => {
    const timeUs = 1000 * Date.parse(time) + Number(/\.\d{3}(\d{3})Z$/.exec(time)?.[1] ?? 0);
    return timeUs >= fromUs && timeUs <= toUs;
  };
}

export async function tracksOfTag(store: Store, request: PastRequest): Promise<Track[]> {
  const { links, settings, wanted } = request;
  const [grounds, lists] = [await Grounds.load(store, settings), await readsOf(store, request)];
  const tracks: Track[] = [];
  for (const [i, { epc, reader, antenna }] of links.entries()) {
    const { ruler, sign } = await grounds.of(links[i]);
    for (const run of unmeasuredRuns(lists[i], settings)) {
      const { passage, points } = trackOf(run, ruler, sign);
      tracks.push({ epc, reader, antenna, passage, points: points.filter(within(wanted)) });
    }
  }
  return tracks.filter(({ points }) => points.length > 0);
}

export async function trailsOfTag(store: Store, request: PastRequest): Promise<Trail[]> {
  const { settings, wanted } = request;
  const links = request.links.filter(({ reader, antenna }) => antennaSettings(settings, reader, antenna).positionM);
  if (links.length < 2) return [];
  const [grounds, lists] = [await Grounds.load(store, settings), await readsOf(store, { ...request, links })];
  const gauges = await Promise.all(links.map((link) => grounds.of(link)));
  const all = lists
    .flatMap((reads, link) => reads.map((read) => ({ ...read, link })))
    .sort((a, b) => a.timeUs - b.timeUs);
  const trails = unmeasuredRuns(all, settings).map((run): Trail => {
    const heard = gauges.flatMap(({ placed, sign }, i) =>
      placed ? { reader: links[i].reader, antenna: placed, sign, reads: run.filter(({ link }) => link === i) } : [],
    );
    const { points, crossings } = trailOf(heard, grounds.floor, settings.gates);
    return { epc: links[0].epc, points: points.filter(within(wanted)), crossings: crossings.filter(within(wanted)) };
  });
  return trails.filter(({ points }) => points.length > 0);
}
