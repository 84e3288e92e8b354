import { setTimeout as sleep } from 'node:timers/promises';
import { type Coverage, type MeasuredPoint, UserError } from '@tagrange/contract';
import type { Site } from '@tagrange/site';
import type { AntennaFlags } from './link-flags';
import { antennaName, counted, remark } from './views/words';

const POLL_MS = 250;
/** Lets the rest of a batch arrive, once the channels are covered. */
const LINGER_MS = 1000;
/** Longer than the 4 s for which a reader may stay on one channel that the tag does not answer. */
const SILENCE_MS = 8000;

function readsIn(coverages: Coverage[]): number {
  return coverages.reduce((sum, { reads }) => sum + reads, 0);
}

function coverageLine(coverage: Coverage): string {
  const bar = coverage.channels.map(({ reads }) => (reads > 0 ? '█' : '░')).join('');
  const heard = coverage.channels.filter(({ reads }) => reads > 0).length;
  return `${bar} ${heard} of ${counted(coverage.channels.length, 'channel')}, ${counted(coverage.reads, 'read')}`;
}

/** One line that is redrawn on a terminal. */
function draw(coverages: Coverage[]): void {
  if (!process.stderr.isTTY || coverages.length === 0) return;
  const best = coverages.reduce((most, next) => (next.reads > most.reads ? next : most));
  process.stderr.write(`\r${coverageLine(best).slice(1 - process.stderr.columns)}\x1b[K`);
}

/** Polls until the channels are covered, a usable tag falls silent, or the time is up. */
async function watch(site: Site, poll: () => Promise<Coverage[]>, deadlineMs: number): Promise<Coverage[]> {
  let coverages: Coverage[] = [];
  let heardMs = site.now();
  let endMs = deadlineMs;
  while (site.now() < endMs) {
    await sleep(POLL_MS);
    const before = readsIn(coverages);
    coverages = await poll();
    draw(coverages);
    if (readsIn(coverages) > before) heardMs = site.now();
    if (coverages.some(({ enough }) => enough)) endMs = Math.min(endMs, site.now() + LINGER_MS);
    if (site.now() - heardMs > SILENCE_MS && coverages.some(({ problem }) => problem === null)) break;
  }
  return coverages;
}

export interface LiveCalibration extends AntennaFlags {
  epc: string;
  distanceM: number;
  timeoutS: number;
}

/** Records the reads that arrive from now on as a measured point. Until it returns, no distance is stored. */
export async function calibrateLive(site: Site, request: LiveCalibration): Promise<MeasuredPoint[]> {
  const { epc, reader, antenna, distanceM, timeoutS } = request;
  const recording = { epc, reader, antenna, sinceMs: site.now() };
  remark(`Listening for ${epc}. Keep it still, ${distanceM} m from the antenna. Ctrl-C cancels.`);
  const coverages = await watch(site, () => site.coverage(recording), recording.sinceMs + 1000 * timeoutS);
  if (coverages.length === 0) {
    const advice = 'Is "tagrange serve" running on this database? "tagrange distance" lists the tags that are heard.';
    throw new UserError(`No read of ${epc} arrived within ${timeoutS} s. ${advice}`);
  }
  for (const coverage of coverages) remark(`${antennaName(coverage)}: ${coverageLine(coverage)}`);
  return site.finishRecording(recording, distanceM);
}
