import { type Antenna, type Coverage, type MeasuredPoint, type Place, type Spot, UserError } from '@tagrange/contract';
import type { Arrivals, LinkState, StoredRead } from '@tagrange/store';
import type { Context } from '../context';
import { checkDistance, cutMeasured, pointOf } from './points';
import { checkPlace, spotHolding } from './spots';

/** A live calibration under way. Nothing is stored until it is finished, so to cancel it, forget it. */
export interface Recording extends Partial<Antenna> {
  epc: string;
  /** Reads that arrive from this time on belong to it: `site.now()` when it began. */
  sinceMs: number;
}

/** ETSI readers may dwell on a channel for 4 s, and an FCC sweep takes 10 s. */
const QUIET_S = { least: 5, most: 10 };

interface Heard {
  link: LinkState;
  arrivals: Arrivals;
  reads: StoredRead[];
}

/** Reads have no index by arrival, but each lies in a scan that has its arrival, or in a span that waits to be cut. */
async function hear({ store }: Context, link: LinkState, sinceMs: number): Promise<Heard | null> {
  const spans = [link.fresh, link.recut, await store.scans.spanArrivedSince(link.id, sinceMs)].filter(
    (span) => span !== null,
  );
  if (spans.length === 0) return null;
  const span = {
    fromUs: Math.min(...spans.map(({ fromUs }) => fromUs)),
    toUs: Math.max(...spans.map(({ toUs }) => toUs)),
  };
  const reads = await store.reads.arrived({ linkId: link.id, sinceMs, ...span });
  if (reads.length === 0) return null;
  const arrivals = { linkId: link.id, sinceMs, fromUs: reads[0].timeUs, toUs: reads[reads.length - 1].timeUs };
  return { link, arrivals, reads };
}

async function hearAll(context: Context, { epc, reader, antenna, sinceMs }: Recording): Promise<Heard[]> {
  const links = await context.store.links.find({ epc, reader, antenna });
  const heard = await Promise.all(links.map((link) => hear(context, link, Math.floor(sinceMs))));
  return heard.filter((some) => some !== null);
}

function problemOf(reads: StoredRead[], channels: number): string | null {
  if (reads.every(({ frequencyMhz }) => frequencyMhz === null)) {
    return "The reads have no frequency. Turn on the reader's reporting of frequency, or give its hopTableMhz.";
  }
  if (channels === 0) return "The reads have no phase. Turn on the reader's reporting of phase.";
  return channels === 1 ? 'All reads are on one channel. Wait for the reader to hop, or turn its hopping on.' : null;
}

function coverageOf({ settings }: Context, { link: { epc, reader, antenna }, reads, arrivals }: Heard): Coverage {
  const counts = new Map<number, number>();
  let lastNewUs = arrivals.fromUs;
  for (const { frequencyMhz, phaseRad, timeUs } of reads) {
    if (frequencyMhz === null || phaseRad === null) continue;
    if (!counts.has(frequencyMhz)) lastNewUs = timeUs;
    counts.set(frequencyMhz, (counts.get(frequencyMhz) ?? 0) + 1);
  }
  const problem = problemOf(reads, counts.size);
  const [findingS, quietS] = [(lastNewUs - arrivals.fromUs) / 1e6, (arrivals.toUs - lastNewUs) / 1e6];
  const enough = problem === null && quietS >= Math.min(QUIET_S.most, Math.max(QUIET_S.least, findingS / 2));
  const hopTableMhz = settings.readers.find(({ name }) => name === reader)?.hopTableMhz ?? [];
  const channels = [...new Set([...counts.keys(), ...hopTableMhz])]
    .sort((a, b) => a - b)
    .map((frequencyMhz) => ({ frequencyMhz, reads: counts.get(frequencyMhz) ?? 0 }));
  return { epc, reader, antenna, reads: reads.length, channels, enough, problem };
}

export async function coverage(context: Context, recording: Recording): Promise<Coverage[]> {
  return (await hearAll(context, recording)).map((heard) => coverageOf(context, heard));
}

async function hearSome(context: Context, recording: Recording): Promise<Heard[]> {
  const all = await hearAll(context, recording);
  if (all.length > 0) return all;
  throw new UserError(
    `Tag ${recording.epc} was not heard. Check its EPC, and that the reader's reads reach "tagrange serve".`,
  );
}

/** Reads without phase count too, since their level tells of the place. */
export async function finishSpot(context: Context, recording: Recording, placeM: Place): Promise<Spot> {
  checkPlace(placeM);
  const stretches = (await hearSome(context, recording)).map(({ arrivals }) => arrivals);
  await context.store.reads.measure(stretches, { placeM }, context.now());
  return spotHolding(context, { epc: recording.epc, placeM }, stretches[0]);
}

export async function finishRecording(
  context: Context,
  recording: Recording,
  distanceM: number,
): Promise<MeasuredPoint[]> {
  const { store, now } = context;
  checkDistance(distanceM);
  const all = await hearSome(context, recording);
  if (all.length > 1) {
    const names = all.map(({ link }) => `${link.reader} antenna ${link.antenna}`).join(', ');
    throw new UserError(`Several antennas heard tag ${recording.epc} (${names}). Say which one you measured from.`);
  }
  const [{ link, arrivals }] = all;
  const { problem } = coverageOf(context, all[0]);
  if (problem) throw new UserError(problem);

  const filter = { epc: link.epc, reader: link.reader, antenna: link.antenna };
  await store.reads.measure([arrivals], { distanceM }, now());
  await cutMeasured(context, filter);
  const scans = await store.scans.measured(filter);
  return scans.filter(({ startUs, endUs }) => endUs >= arrivals.fromUs && startUs <= arrivals.toUs).map(pointOf);
}
