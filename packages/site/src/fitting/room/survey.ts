/** Gathers from the store what the room is fitted to. */
import type { Place, Progress } from '@tagrange/contract';
import { antennaKey, type Stay, type StayLink, type Survey } from '@tagrange/position';
import { kindOf, learnReception, type Reception, signalOf } from '@tagrange/ranging';
import { ALL_TIME, type LinkedScan, type Store, type StoredRead } from '@tagrange/store';
import { calibrationInForce } from '../estimate-inputs';
import { readsOfScan, sortedReads } from '../scan-reads';
import { MAX_SCANS, type RoomPlan } from './plan';
import { groupBy, staysOf } from './stays';

/** The scans that are looked through for past stays, all links together. */
const MAX_LISTED_SCANS = 50_000;
const MAX_POINT_STAYS = 150;
/** Learning how to read an antenna's scans is the slowest step, and more scans gave no better positions. */
const SCANS_FOR_RECEPTION = 9;
const REFERENCE_SCANS = 3;
/** More reads of one scan add nothing, since the echoes stay the same. */
const MAX_READS = 1000;
/** A tag that no antenna heard on this many channels may only have been passing. */
const MIN_LOOKS = 8;
/** Each tag is also looked at as it was before the last nightly refit, so that a change of the equipment shows. */
const LOOK_BACK_US = 26 * 3600e6;

interface Unread {
  scans: LinkedScan[];
  placeM?: Place;
}

/** A spot that was recorded twice has the same echoes both times, so each antenna gives its newest good scan. */
async function spotsOf(store: Store): Promise<Unread[]> {
  return groupBy(await store.scans.placed({}), ({ epc, placeM }) => `${epc} ${placeM}`).map((scans) => ({
    placeM: scans[0].placeM,
    scans: groupBy(scans, antennaKey).flatMap((ofAntenna) => {
      const most = Math.max(...ofAntenna.map(({ channels }) => channels));
      return ofAntenna.findLast(({ channels }) => channels >= 0.7 * most) ?? [];
    }),
  }));
}

async function pointsOf(store: Store, isPlaced: (scan: LinkedScan) => boolean): Promise<Unread[]> {
  const points = (await store.scans.measured({})).filter((scan) => isPlaced(scan) && !scan.placeM);
  const stays = groupBy(points, ({ epc }) => epc).flatMap(staysOf);
  return spreadOut(stays)
    .slice(0, MAX_POINT_STAYS)
    .map((scans) => ({ scans }));
}

/** Newest first. */
async function unmeasuredStays(
  store: Store,
  epc: string,
  isPlaced: (scan: LinkedScan) => boolean,
  scansALink: number,
): Promise<LinkedScan[][]> {
  const links = await store.links.find({ epc });
  async function staysBy(timeUs: number, count: number): Promise<LinkedScan[][]> {
    const scans: LinkedScan[] = [];
    for (const { id, reader, antenna } of links) {
      for (const scan of await store.scans.lastBy(id, timeUs, count)) scans.push({ ...scan, epc, reader, antenna });
    }
    return staysOf(scans.filter((scan) => isPlaced(scan) && scan.distanceM === null && !scan.placeM));
  }
  const recent = await staysBy(ALL_TIME.toUs, scansALink);
  if (recent.length === 0) return [];
  const backUs = recent[0][0].startUs - LOOK_BACK_US;
  const reachesBack = recent.some((scans) => scans.length >= 2 && scans[0].startUs <= backUs);
  return reachesBack ? recent : [...recent, ...(await staysBy(backUs, 1)).slice(0, 1)];
}

/** The items in an order of which every beginning is spread evenly: the first, the last, the middle, and so on. */
function spreadOut<Item>(items: readonly Item[]): Item[] {
  const indexes = new Set([0, items.length - 1]);
  for (let parts = 2; indexes.size < items.length; parts *= 2) {
    for (let part = 1; part < parts; part += 2) indexes.add(Math.round((part * (items.length - 1)) / parts));
  }
  return [...indexes].slice(0, items.length).map((index) => items[index]);
}

/** The tags take turns, each with its stays spread over its past, until there are enough scans. */
async function pastStays(
  store: Store,
  epcs: readonly string[],
  isPlaced: (scan: LinkedScan) => boolean,
  antennas: number,
): Promise<Unread[]> {
  const scansALink = Math.ceil(MAX_LISTED_SCANS / (epcs.length * antennas));
  const turns: { turn: number; scans: LinkedScan[] }[] = [];
  for (const epc of epcs) {
    const stays = (await unmeasuredStays(store, epc, isPlaced, scansALink)).filter((scans) => scans.length >= 2);
    for (const [turn, scans] of spreadOut(stays).entries()) turns.push({ turn, scans });
  }
  let left = MAX_SCANS;
  return turns
    .sort((a, b) => a.turn - b.turn)
    .filter(({ scans }) => {
      left -= scans.length;
      return left >= 0;
    });
}

/** The newest reads of a long scan, or all of a short one. */
function someReads(store: Store, scan: LinkedScan): Promise<StoredRead[]> {
  if (scan.reads <= MAX_READS) return readsOfScan(store, scan.linkId, scan);
  const fromUs = Math.floor(scan.endUs - ((scan.endUs - scan.startUs) * MAX_READS) / scan.reads);
  return sortedReads(store, scan.linkId, { fromUs, toUs: scan.endUs });
}

/** That of the antenna's own calibration, or else learned afresh, so that no fit of the room depends on the one before. */
async function receptionOf(
  store: Store,
  receiver: RoomPlan['receivers'][number],
  all: readonly LinkedScan[],
): Promise<Reception | null> {
  const own = receiver.hasOwnCalibration ? await calibrationInForce(store, receiver) : null;
  if (own) return own.calibration.model;
  const scans = all.filter((scan) => antennaKey(scan) === antennaKey(receiver));
  const most = Math.max(...scans.map(({ channels }) => channels));
  const reads: StoredRead[][] = [];
  for (const scan of spreadOut(scans.filter(({ channels }) => channels >= most / 2)).slice(0, SCANS_FOR_RECEPTION)) {
    reads.push(await someReads(store, scan));
  }
  return learnReception(reads, receiver.settings.slopeSign);
}

export interface SiteSurvey extends Survey {
  /** By `antennaKey`. */
  receptions: Map<string, Reception | null>;
}

export async function surveyRoom(store: Store, plan: RoomPlan, onProgress?: Progress): Promise<SiteSurvey> {
  const placed = new Set(plan.receivers.map(antennaKey));
  const isPlaced = (scan: LinkedScan): boolean => placed.has(antennaKey(scan));
  const measured = [...(await spotsOf(store)), ...(await pointsOf(store, isPlaced))];
  const unmeasured = await pastStays(store, plan.epcs, isPlaced, placed.size);
  for (const { epc, placeM } of plan.referenceTags) {
    const [scans, ...earlier] = await unmeasuredStays(store, epc, isPlaced, REFERENCE_SCANS);
    if (scans) measured.push({ scans, placeM });
    // Nobody has said since when it is at its place, so its past serves only to compare with.
    if (earlier.length > 0) unmeasured.push({ scans: earlier[earlier.length - 1] });
  }
  const unread = [...measured, ...unmeasured];
  const allScans = unread.flatMap(({ scans }) => scans);
  const receptions: SiteSurvey['receptions'] = new Map();
  for (const receiver of plan.receivers)
    receptions.set(antennaKey(receiver), await receptionOf(store, receiver, allScans));

  const stays: Stay[] = [];
  for (const [index, { scans, placeM }] of unread.entries()) {
    onProgress?.(index, unread.length);
    const links: StayLink[] = [];
    for (const scan of scans.filter(isPlaced)) {
      const signal = signalOf(await someReads(store, scan), receptions.get(antennaKey(scan)) ?? null);
      if (signal)
        links.push({ reader: scan.reader, antenna: scan.antenna, signal, distanceM: scan.distanceM ?? undefined });
    }
    const [{ epc }] = scans;
    const timeMs = Math.max(...scans.map(({ endUs }) => endUs)) / 1000;
    const stay: Stay = { epc, kind: kindOf(epc, plan.kinds) ?? epc, timeMs, placeM, links };
    if (index < measured.length || links.some(({ signal }) => signal.looks >= MIN_LOOKS)) stays.push(stay);
  }
  return { antennas: plan.antennas, boundsM: plan.boundsM, stays, receptions };
}
