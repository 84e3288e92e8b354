import { createHash } from 'node:crypto';
import type { Antenna, Progress } from '@tagrange/contract';
import {
  type AntennaSettings,
  type Calibration,
  fitCalibration,
  judgeRefit,
  type MeasuredScan,
} from '@tagrange/ranging';
import type { AntennaEntry } from '@tagrange/settings';
import type { Store, StoredScan } from '@tagrange/store';
import { calibrationInForce } from './basis';
import { readsOfScan } from './scan-reads';

const REFERENCE_SCANS = 3;

export interface AntennaPlan extends Antenna {
  settings: AntennaSettings;
  referenceTags: AntennaEntry['referenceTags'];
}

export interface AntennaFit {
  calibration: Calibration;
  promoted: boolean;
  reason: string | null;
  inputs: string;
  scans: number;
}

/** The newest few, but not one that has only just begun. */
async function referenceScans(store: Store, { reader, antenna }: Antenna, epc: string): Promise<StoredScan[]> {
  const [link] = await store.links.find({ epc, reader, antenna });
  if (!link || link.newestUs === null) return [];
  const recent = await store.scans.lastBy(link.id, link.newestUs, 2 * REFERENCE_SCANS);
  const unmeasured = recent.filter(({ distanceM }) => distanceM === null);
  const mostChannels = Math.max(...unmeasured.map(({ channels }) => channels));
  return unmeasured
    .filter(({ channels }) => channels >= 0.8 * mostChannels)
    .slice(0, REFERENCE_SCANS)
    .reverse();
}

export async function loadMeasuredScans(store: Store, plan: AntennaPlan): Promise<MeasuredScan[]> {
  const scans: MeasuredScan[] = [];
  for (const scan of await store.scans.measured({ reader: plan.reader, antenna: plan.antenna })) {
    scans.push({
      epc: scan.epc,
      distanceM: Number(scan.distanceM),
      reads: await readsOfScan(store, scan.linkId, scan),
    });
  }
  for (const { epc, distanceM } of plan.referenceTags) {
    for (const scan of await referenceScans(store, plan, epc)) {
      scans.push({ epc, distanceM, reference: true, reads: await readsOfScan(store, scan.linkId, scan) });
    }
  }
  return scans.filter(({ reads }) => reads.length > 0);
}

/** Names what people gave the fit. A reference tag counts by its distance, since its scans differ every night. */
function digest(scans: MeasuredScan[], { settings, referenceTags }: AntennaPlan): string {
  const measured = scans.filter((scan) => !scan.reference);
  const facts = measured.map(({ epc, distanceM, reads }) => [epc, distanceM, reads[0].timeUs, reads.length]);
  return createHash('sha256')
    .update(JSON.stringify([facts, settings, referenceTags]))
    .digest('base64url');
}

/** Null if the antenna has nothing to fit. */
export async function fitAntenna(store: Store, plan: AntennaPlan, onProgress?: Progress): Promise<AntennaFit | null> {
  const scans = await loadMeasuredScans(store, plan);
  if (scans.length === 0) return null;
  const calibration = fitCalibration(scans, plan.settings, onProgress);
  const inForce = await calibrationInForce(store, plan);
  const { promote, reason } = judgeRefit(calibration, inForce?.calibration ?? null, scans, plan.settings);
  return { calibration, promoted: promote, reason, inputs: digest(scans, plan), scans: scans.length };
}
