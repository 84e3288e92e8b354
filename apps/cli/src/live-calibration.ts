import { setTimeout as sleep } from 'node:timers/promises';
import { type Coverage, enoughForSpot, type MeasuredPoint, type Place, type Spot, UserError } from '@tagrange/contract';
import type { Recording, Site } from '@tagrange/site';
import type { AntennaFlags } from './link-flags';
import { measuredPlace } from './views/spots';
import { antennaName, counted, remark } from './views/words';

const POLL_MS = 250;
const POLLS_PER_LOG_LINE = 8;
/** Lets the rest of a batch arrive, once the channels are covered. */
const LINGER_MS = 1000;
/** Longer than the 4 s for which a reader may stay on one channel that the tag does not answer. */
const SILENCE_MS = 8000;

function channelsHeard({ channels }: Coverage): number {
  return channels.filter(({ reads }) => reads > 0).length;
}

function coverageLine(coverage: Coverage): string {
  const bar = coverage.channels.map(({ reads }) => (reads > 0 ? '█' : '░')).join('');
  const heard = channelsHeard(coverage);
  // Without a hop table, only the channels that were heard are known.
  const share = heard < coverage.channels.length ? `${heard} of ` : '';
  return `${bar} ${share}${counted(coverage.channels.length, 'channel')}, ${counted(coverage.reads, 'read')}`;
}

/** One antenna gets a bar. Several must share the line, so each gets its number of channels. */
function progressLine(coverages: Coverage[]): string {
  if (coverages.length === 1) return coverageLine(coverages[0]);
  const reads = coverages.reduce((sum, coverage) => sum + coverage.reads, 0);
  return `${coverages.length} antennas, on ${coverages.map(channelsHeard).join(', ')} channels, ${counted(reads, 'read')}`;
}

/** Redraws one line on a terminal, and elsewhere adds a line now and then. */
function show(line: string, polls: number): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${line.slice(1 - process.stderr.columns)}\x1b[K`);
  else if (polls % POLLS_PER_LOG_LINE === 0) remark(line);
}

export interface Listening extends AntennaFlags {
  epc: string;
  timeoutS: number;
}

type IsEnough = (coverages: Coverage[], listenedMs: number) => boolean;

/** Polls until the channels are covered, a usable tag falls silent, or the time is up. */
async function watch(site: Site, recording: Recording, timeoutS: number, isEnough: IsEnough): Promise<Coverage[]> {
  let coverages: Coverage[] = [];
  let [heardReads, heardMs] = [0, recording.sinceMs];
  let endMs = recording.sinceMs + 1000 * timeoutS;
  for (let polls = 1; site.now() < endMs; polls++) {
    await sleep(POLL_MS);
    coverages = await site.calibrating.coverage(recording);
    if (coverages.length === 0) continue;
    const reads = coverages.reduce((sum, coverage) => sum + coverage.reads, 0);
    if (reads > heardReads) [heardReads, heardMs] = [reads, site.now()];
    if (isEnough(coverages, site.now() - recording.sinceMs)) endMs = Math.min(endMs, heardMs + LINGER_MS);
    show(progressLine(coverages), polls);
    if (coverages.some(({ problem }) => problem === null) && site.now() - heardMs > SILENCE_MS) break;
  }
  return coverages;
}

/** Listens to the reads that arrive from now on. Nothing is stored until the recording is finished. */
async function listen(
  site: Site,
  { timeoutS, ...link }: Listening,
  where: string,
  isEnough: IsEnough,
): Promise<{ recording: Recording; coverages: Coverage[] }> {
  const recording = { ...link, sinceMs: site.now() };
  remark(`Listening for ${link.epc}. Keep it still, ${where}. Ctrl-C cancels.`);
  const coverages = await watch(site, recording, timeoutS, isEnough);
  if (coverages.length === 0) {
    const advice = 'Is "tagrange serve" running on this database? "tagrange distance" lists the tags that are heard.';
    throw new UserError(`No read of ${link.epc} arrived within ${timeoutS} s. ${advice}`);
  }
  for (const coverage of coverages) remark(`${antennaName(coverage)}: ${coverageLine(coverage)}`);
  return { recording, coverages };
}

/** A tape measure gives the distance to one antenna. */
function enoughForPoint(coverages: Coverage[]): boolean {
  if (coverages.length === 1) return coverages[0].enough;
  const names = coverages.map(antennaName).join(', ');
  throw new UserError(
    `The tag is heard by ${names}. Say which one you measured from with --reader and --antenna, or give its place with --at.`,
  );
}

export async function recordPoint(site: Site, listening: Listening, distanceM: number): Promise<MeasuredPoint[]> {
  const { recording } = await listen(site, listening, `${distanceM} m from the antenna`, enoughForPoint);
  return site.calibrating.finishRecording(recording, distanceM);
}

export async function recordSpot(site: Site, listening: Listening, placeM: Place): Promise<Spot> {
  const { recording, coverages } = await listen(site, listening, `at ${measuredPlace(placeM)}`, enoughForSpot);
  for (const coverage of coverages) {
    if (coverage.problem) remark(`${antennaName(coverage)} gives only the strength of the signal. ${coverage.problem}`);
  }
  return site.calibrating.finishSpot(recording, placeM);
}
