import { rangeNewest } from '@tagrange/ranging';
import type { LinkFit, LinkState, ScanBounds, Store, StoredRead } from '@tagrange/store';
import { withMotion } from '../tracking/with-motion';
import { type EstimateInputs, estimateInputsOf, estimateOf } from './estimate-inputs';
import { type FitSettings, storedFitSettings } from './fit-settings';
import { pickNewest } from './newest-scan';
import { type CutScan, type Recut, recut, scanKey } from './recut';
import { readsOfScan } from './scan-reads';

/** A tag that is read often has been round the channels by then, and one that is read seldom gains little with each read. */
const SETTLED_S = 30;

type AnyScan = ScanBounds | CutScan;

/** What the links of one job share. */
interface Job {
  store: Store;
  fitSettings: FitSettings;
  /** By antenna. */
  inputs: Map<string, EstimateInputs>;
}

/** The last `count` scans that start by `timeUs`, latest first, as they will be once the recut is stored. */
async function lastBy(
  store: Store,
  linkId: number,
  cut: Recut | null,
  timeUs: number,
  count: number,
): Promise<AnyScan[]> {
  const fresh = cut?.scans.filter(({ startUs }) => startUs <= timeUs).reverse() ?? [];
  if (cut && timeUs <= cut.span.toUs && fresh.length >= count) return fresh.slice(0, count);
  const replaced = new Set(cut?.scans.map(scanKey));
  const removed = new Set(cut?.removedIds);
  const stored = await store.scans.lastBy(linkId, timeUs, count + replaced.size + removed.size);
  return [...fresh, ...stored.filter((scan) => !removed.has(scan.id) && !replaced.has(scanKey(scan)))]
    .sort((a, b) => b.startUs - a.startUs || b.skip - a.skip)
    .slice(0, count);
}

/** If the newest scan has expired there is none, for an older one would say where the tag no longer is. */
async function newestOf(store: Store, { id, newestUs }: LinkState, cut: Recut | null): Promise<AnyScan | undefined> {
  const [holder] = newestUs === null ? [] : await lastBy(store, id, cut, newestUs, 1);
  const incumbent = holder && holder.endUs >= Number(newestUs) ? holder : undefined;
  return pickNewest(incumbent, cut?.changed ?? []);
}

/** A scan that follows one which only its length ended carries on the same stay. */
function isSettled(
  scan: ScanBounds,
  before: ScanBounds | undefined,
  { pauseS, maxLengthS }: FitSettings['scans'],
): boolean {
  if (scan.endUs - scan.startUs >= SETTLED_S * 1e6) return true;
  return !!before && scan.startUs - before.endUs < pauseS * 1e6 && scan.startUs - before.startUs > maxLengthS * 1e6;
}

async function inputsOf({ store, fitSettings, inputs }: Job, link: LinkState): Promise<EstimateInputs> {
  const key = `${link.antenna} ${link.reader}`;
  const known = inputs.get(key) ?? (await estimateInputsOf(store, fitSettings, link));
  inputs.set(key, known);
  return known;
}

async function estimate(
  job: Job,
  link: LinkState,
  cut: Recut | null,
  scan: AnyScan,
): Promise<Pick<LinkFit, 'newest' | 'settled'>> {
  const { store, fitSettings } = job;
  const readsOf = async (some: AnyScan): Promise<StoredRead[]> =>
    'list' in some ? some.list : readsOfScan(store, link.id, some);
  const [before] = await lastBy(store, link.id, cut, scan.startUs - 1, 1);
  const [reads, earlier] = [await readsOf(scan), before ? await readsOf(before) : []];
  // Retention has just taken them, and has voided this fit.
  if (reads.length === 0) return { newest: null };
  const inputs = await inputsOf(job, link);
  const previous = earlier.length > 0 ? { epc: link.epc, reads: earlier } : null;
  const still = rangeNewest({ epc: link.epc, reads }, previous, inputs.calibration, inputs.settings);
  const { scans } = fitSettings;
  const { ranging, motion } = await withMotion(store, { link, scan, reads, before }, still, inputs, scans.maxLengthS);
  const { posterior, signal } = ranging;
  const newest = { estimate: { ...estimateOf(link, scan, ranging, inputs), motion }, posterior, signal };
  return { newest, settled: ranging.status !== 'moving' && isSettled(scan, before, scans) };
}

/** One step of bringing a claimed link up to date. */
async function fitLink(job: Job, link: LinkState, cutOnly: boolean): Promise<LinkFit> {
  const { store, fitSettings } = job;
  const cut = link.recut && (await recut(store, link.id, link.recut, fitSettings.scans));
  const newest = await newestOf(store, link, cut);
  const fit: LinkFit = { linkId: link.id, link, revision: link.revision, newestUs: newest?.endUs ?? null };
  if (cut) {
    const { removedIds, added, remaining } = cut;
    fit.recut = { removedIds, added, remaining, changed: cut.changed.map(({ list: _, ...bounds }) => bounds) };
  }
  if (cutOnly || cut?.remaining) return fit;
  return { ...fit, ...(newest ? await estimate(job, link, cut, newest) : { newest: null }) };
}

/**
 * A step for each of the links that has one to take. It only reads, so any thread of any process can do it. One
 * link's failure is returned in its place, so that it does not hold up the others for ever.
 */
export async function fitLinks(
  store: Store,
  { linkIds, cutOnly }: { linkIds: readonly number[]; cutOnly: boolean },
): Promise<PromiseSettledResult<LinkFit>[]> {
  // The revisions are read first, so that a later change to anything else read here voids the fits.
  const links = (await store.links.states(linkIds)).filter(({ pending, recut }) => pending && (recut || !cutOnly));
  if (links.length === 0) return [];
  const job: Job = { store, fitSettings: await storedFitSettings(store), inputs: new Map() };
  const results: PromiseSettledResult<LinkFit>[] = [];
  for (const link of links) results.push(...(await Promise.allSettled([fitLink(job, link, cutOnly)])));
  return results;
}
