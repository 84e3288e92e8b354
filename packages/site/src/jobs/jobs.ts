import type { Progress, ScanPlot } from '@tagrange/contract';
import { plotScan, rangeScan } from '@tagrange/ranging';
import type { HistoryScan, LinkState, Store } from '@tagrange/store';
import { estimateInputsOf, estimateOf } from '../fitting/estimate-inputs';
import { compareAntenna, fitAntenna } from '../fitting/fit-antenna';
import { fitLinks } from '../fitting/fit-link';
import { storedFitSettings } from '../fitting/fit-settings';
import { evaluateRoomJob, fitRoomJob } from '../fitting/room/fit-room';
import { hearStay } from '../fitting/room/hear-stay';
import { readsOfScan } from '../fitting/scan-reads';
import { tracksOfTag, trailsOfTag } from '../tracking/past';

/** The scans with their own estimates filled in. One whose reads have just expired is left out. */
async function rangeScans(store: Store, scans: HistoryScan[]): Promise<HistoryScan[]> {
  const fitSettings = await storedFitSettings(store);
  const ranged: HistoryScan[] = [];
  for (const scan of scans) {
    const reads = await readsOfScan(store, scan.linkId, scan);
    if (reads.length === 0) continue;
    const inputs = await estimateInputsOf(store, fitSettings, scan);
    const ranging = rangeScan({ epc: scan.epc, reads }, inputs.calibration, inputs.settings);
    ranged.push({ ...scan, inputsKey: inputs.key, ranging: JSON.stringify(estimateOf(scan, scan, ranging, inputs)) });
  }
  return ranged;
}

async function plotNewest(store: Store, link: LinkState): Promise<ScanPlot> {
  const [scan] = link.newestUs === null ? [] : await store.scans.lastBy(link.id, link.newestUs, 1);
  const reads = scan ? await readsOfScan(store, link.id, scan) : [];
  if (reads.length === 0) return { reads: [], fit: [] };
  const { calibration, settings } = await estimateInputsOf(store, await storedFitSettings(store), link);
  return plotScan({ epc: link.epc, reads }, calibration, settings);
}

/** The work that is too slow for a thread that serves. A job only reads the store, and its result is plain data. */
const jobs = {
  fitLinks,
  compareAntenna,
  fitAntenna,
  rangeScans,
  plotNewest,
  fitRoom: fitRoomJob,
  evaluateRoom: evaluateRoomJob,
  hearStay,
  tracksOfTag,
  trailsOfTag,
};

export type JobName = keyof typeof jobs;
export type JobInput<Name extends JobName> = Parameters<(typeof jobs)[Name]>[1];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;

export function runJob<Name extends JobName>(
  store: Store,
  name: Name,
  input: JobInput<Name>,
  onProgress?: Progress,
): Promise<JobResult<Name>> {
  const job = jobs[name] as (store: Store, input: JobInput<Name>, onProgress?: Progress) => Promise<JobResult<Name>>;
  return job(store, input, onProgress);
}
