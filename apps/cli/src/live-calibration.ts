import { setTimeout as sleep } from 'node:timers/promises';
import { type Coverage, type MeasuredPoint, UserError } from '@tagrange/contract';
import type { Recording, Site } from '@tagrange/site';
import type { AntennaFlags } from './link-flags';
import { antennaName, counted, remark } from './views/words';

const POLL_MS = 250;
const POLLS_PER_LOG_LINE = 8;
/** Lets the rest of a batch arrive, once the channels are covered. */
const LINGER_MS = 1000;
/** Longer than the 4 s for which a reader may stay on one channel that the tag does not answer. */
const SILENCE_MS = 8000;

function coverageLine(coverage: Coverage): string {
  const bar = coverage.channels.map(({ reads }) => (reads > 0 ? '█' : '░')).join('');
  const heard = coverage.channels.filter(({ reads }) => reads > 0).length;
  // Without a hop table, only the channels that were heard are known.
  const share = heard < coverage.channels.length ? `${heard} of ` : '';
  return `${bar} ${share}${counted(coverage.channels.length, 'channel')}, ${counted(coverage.reads, 'read')}`;
}

/** Redraws one line on a terminal, and elsewhere adds a line now and then. */
function show(coverage: Coverage, polls: number): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${coverageLine(coverage).slice(1 - process.stderr.columns)}\x1b[K`);
  else if (polls % POLLS_PER_LOG_LINE === 0) remark(coverageLine(coverage));
}

/** A tape measure gives the distance to one antenna. */
function theOnly(coverages: Coverage[]): Coverage | undefined {
  if (coverages.length <= 1) return coverages[0];
  const names = coverages.map(antennaName).join(', ');
  throw new UserError(`The tag is heard by ${names}. Say which one you measured from with --reader and --antenna.`);
}

/** Polls until the channels are covered, a usable tag falls silent, or the time is up. */
async function watch(site: Site, recording: Recording, timeoutS: number): Promise<Coverage | undefined> {
  let coverage: Coverage | undefined;
  let heardMs = recording.sinceMs;
  let endMs = recording.sinceMs + 1000 * timeoutS;
  for (let polls = 1; site.now() < endMs; polls++) {
    await sleep(POLL_MS);
    const readsBefore = coverage?.reads ?? 0;
    coverage = theOnly(await site.calibrating.coverage(recording));
    if (!coverage) continue;
    show(coverage, polls);
    if (coverage.reads > readsBefore) heardMs = site.now();
    if (coverage.enough) endMs = Math.min(endMs, heardMs + LINGER_MS);
    if (coverage.problem === null && site.now() - heardMs > SILENCE_MS) break;
  }
  return coverage;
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
  const coverage = await watch(site, recording, timeoutS);
  if (!coverage) {
    const advice = 'Is "tagrange serve" running on this database? "tagrange distance" lists the tags that are heard.';
    throw new UserError(`No read of ${epc} arrived within ${timeoutS} s. ${advice}`);
  }
  remark(`${antennaName(coverage)}: ${coverageLine(coverage)}`);
  return site.calibrating.finishRecording(recording, distanceM);
}
