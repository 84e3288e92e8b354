import { createHash } from 'node:crypto';
import type { Antenna, Link, Progress } from '@tagrange/contract';
import {
  type AntennaSettings,
  type Calibration,
  type Comparison,
  compareTags,
  fitCalibration,
  judgeRefit,
  learnCalibration,
  type MeasuredScan,
  type Scan,
} from '@tagrange/ranging';
import type { AntennaEntry } from '@tagrange/settings';
import { ALL_TIME, type Store, type StoredScan } from '@tagrange/store';
import { calibrationInForce } from './estimate-inputs';
import { readsOfScan } from './scan-reads';

const REFERENCE_SCANS = 3;
/** About this many unmeasured scans are ranged, to see how far the antenna's tags are. */
const HEARD_SCANS = 40;

export interface AntennaPlan extends Antenna {
  settings: AntennaSettings;
  referenceTags: AntennaEntry['referenceTags'];
}

export interface AntennaOrder extends AntennaPlan {
  /** How far it needs to range, if the config or the room says. */
  reachM?: number;
  /** From the site's other antennas. */
  comparisons: Comparison[];
  /** The tags that it has heard. */
  links: { id: number; epc: string }[];
}

export interface AntennaFit {
  calibration: Calibration;
  promoted: boolean;
  reason: string | null;
  inputs: string;
  scans: number;
}

/** The newest few, after the first since the last point, which drift is judged against. Scraps are left out. */
async function referenceScans(store: Store, link: Link, measuredUs: number): Promise<StoredScan[]> {
  const [state] = await store.links.find(link);
  if (!state || state.newestUs === null) return [];
  const first = await store.scans.startingIn(
    state.id,
    { fromUs: measuredUs, toUs: state.newestUs },
    2 * REFERENCE_SCANS,
  );
  const last = await store.scans.lastBy(state.id, state.newestUs, 2 * REFERENCE_SCANS);
  const mostChannels = Math.max(...last.map(({ channels }) => channels));
  const isWhole = ({ distanceM, channels }: StoredScan): boolean =>
    distanceM === null && channels >= 0.8 * mostChannels;
  const newest = last.filter(isWhole).slice(0, REFERENCE_SCANS).reverse();
  const baseline = first.find(isWhole);
  return baseline && newest.every(({ id }) => id !== baseline.id) ? [baseline, ...newest] : newest;
}

export async function loadMeasuredScans(store: Store, plan: AntennaPlan): Promise<MeasuredScan[]> {
  const scans: MeasuredScan[] = [];
  const { reader, antenna } = plan;
  const measured = await store.scans.measured({ reader, antenna });
  const measuredUs = measured.reduce((latest, { startUs }) => Math.max(latest, startUs), ALL_TIME.fromUs);
  for (const scan of measured) {
    scans.push({
      epc: scan.epc,
      distanceM: Number(scan.distanceM),
      reads: await readsOfScan(store, scan.linkId, scan),
    });
  }
  for (const { epc, distanceM } of plan.referenceTags) {
    for (const scan of await referenceScans(store, { epc, reader, antenna }, measuredUs)) {
      scans.push({ epc, distanceM, reference: true, reads: await readsOfScan(store, scan.linkId, scan) });
    }
  }
  return scans.filter(({ reads }) => reads.length > 0);
}

/** The newest unmeasured scans of an even selection of the tags. */
async function heardScans(store: Store, { links }: AntennaOrder): Promise<Scan[]> {
  const stride = Math.ceil(links.length / HEARD_SCANS);
  const chosen = links.filter((_, i) => i % stride === 0);
  const heard: Scan[] = [];
  for (const { id, epc } of chosen) {
    for (const scan of await store.scans.lastBy(id, ALL_TIME.toUs, Math.ceil(HEARD_SCANS / chosen.length))) {
      if (scan.distanceM === null) heard.push({ epc, reads: await readsOfScan(store, id, scan) });
    }
  }
  return heard;
}

/** Names what people gave the fit. A reference tag counts by its distance, since its scans differ every night. */
function digest(scans: MeasuredScan[], { settings, referenceTags }: AntennaPlan): string {
  const measured = scans.filter((scan) => !scan.reference);
  const facts = measured.map(({ epc, distanceM, reads }) => [epc, distanceM, reads[0].timeUs, reads.length]);
  return createHash('sha256')
    .update(JSON.stringify([facts, settings, referenceTags]))
    .digest('base64url');
}

/** How the tags that this antenna measured differ from one another. */
export async function compareAntenna(store: Store, plan: AntennaPlan): Promise<Comparison> {
  return compareTags(
    learnCalibration(await loadMeasuredScans(store, plan), { ...plan.settings, fixedPath: false }).model,
  );
}

/** Null if the antenna has nothing to fit. */
export async function fitAntenna(store: Store, plan: AntennaOrder, onProgress?: Progress): Promise<AntennaFit | null> {
  const scans = await loadMeasuredScans(store, plan);
  if (scans.length === 0) return null;
  const { reachM, comparisons, links } = plan;
  const heard = reachM === undefined ? await heardScans(store, plan) : [];
  const epcs = links.map(({ epc }) => epc);
  const calibration = fitCalibration(scans, plan.settings, onProgress, { reachM, comparisons, heard, epcs });
  const inForce = await calibrationInForce(store, plan);
  const { promote, reason } = judgeRefit(calibration, inForce?.calibration ?? null, scans, plan.settings);
  return { calibration, promoted: promote, reason, inputs: digest(scans, plan), scans: scans.length };
}
