import type { Heard } from '@tagrange/position';
import { rangeScan } from '@tagrange/ranging';
import type { LinkedScan, Store } from '@tagrange/store';
import { estimateInputsOf, estimateOf } from '../estimate-inputs';
import { storedFitSettings } from '../fit-settings';
import { readsOfScan } from '../scan-reads';

/** Ranges the scans of one stay. One whose reads have just expired is left out. */
export async function hearStay(store: Store, scans: LinkedScan[]): Promise<Heard[]> {
  const fitSettings = await storedFitSettings(store);
  const heard: Heard[] = [];
  for (const scan of scans) {
    const reads = await readsOfScan(store, scan.linkId, scan);
    if (reads.length === 0) continue;
    const inputs = await estimateInputsOf(store, fitSettings, scan);
    const ranging = rangeScan({ epc: scan.epc, reads }, inputs.calibration, inputs.settings);
    const { posterior, signal } = ranging;
    heard.push({ estimate: estimateOf(scan, scan, ranging, inputs), posterior, signal, arrivalMs: scan.arrivalMs });
  }
  return heard;
}
