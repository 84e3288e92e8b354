import { type Place, type Read, UserError } from '@tagrange/contract';
import type { Decoded } from '@tagrange/readers';
import { progressBar } from '../output';
import { counted } from '../views/words';
import { batchesOf, type Source } from './source';
import { Tally } from './tally';

/** A tag that is heard this much less than the best was not the one held before the antenna. */
const STRAY_SHARE = 0.25;
const LISTED_TAGS = 4;

export function listTags(tags: [epc: string, reads: number][]): string {
  const listed = tags.slice(0, LISTED_TAGS).map(([epc, reads]) => `${epc} (${counted(reads, 'read')})`);
  return `${listed.join(', ')}${tags.length > LISTED_TAGS ? ` and ${tags.length - LISTED_TAGS} more` : ''}`;
}

/** What `--distance` or `--at` says of a file's reads. */
export type Measured = { distanceM: number } | { placeM: Place };

type TagCounts = [epc: string, reads: number][];

function strayNote(what: string, meant: TagCounts, strays: TagCounts): string {
  return (
    `The ${what} goes to ${listTags(meant)}. It does not go to ${counted(strays.length, 'stray tag')}, ` +
    `heard far less: ${listTags(strays)}. --epc keeps one tag alone.`
  );
}

function distanceWarnings(tally: Tally, meant: TagCounts, distanceM: number): string[] {
  const notes: string[] = [];
  if (meant.length > 1) {
    notes.push(
      `Warning: ${meant.length} tags are all taken to be at ${distanceM} m: ${listTags(meant)}. If just one was, use --epc.`,
    );
  }
  if (tally.antennas.size > 1 || tally.readers.size > 1) {
    notes.push(
      `Warning: every antenna in the file is taken to be ${distanceM} m away. --at gives the tag a place instead.`,
    );
  }
  if (notes.length > 0) notes.push('"tagrange points" lists and removes wrong points.');
  return notes;
}

function contradicts({ distanceM, placeM }: Read, measured: Measured): boolean {
  if ('distanceM' in measured) return distanceM !== null && distanceM !== measured.distanceM;
  return placeM !== undefined && `${placeM}` !== `${measured.placeM}`;
}

/** Reads the file once to find which tags the flag was meant for, and returns the edit that marks them. */
export async function planMeasuring(source: Source, measured: Measured): Promise<(batch: Decoded) => void> {
  const [what, flag] = 'distanceM' in measured ? ['distance', '--distance'] : ['place', '--at'];
  const tally = new Tally();
  for await (const { reads } of batchesOf({ ...source, tally }, progressBar(`Checking ${source.path}`))) {
    if (reads.some((read) => contradicts(read, measured))) {
      throw new UserError(
        `${source.path} has measured ${what}s of its own, which differ from ${flag}. Leave the flag out.`,
      );
    }
  }
  const tags = tally.tags();
  const meant = tags.filter(([, reads]) => reads >= STRAY_SHARE * tags[0][1]);
  // A room's antennas hear the tags on its shelves as well as the one at the spot.
  if ('placeM' in measured && meant.length > 1) {
    throw new UserError(
      `${source.path} has many reads of several tags: ${listTags(meant)}. Say which one was at the spot with --epc.`,
    );
  }
  const { notes } = source.recording;
  if (tags.length > meant.length) notes.add(strayNote(what, meant, tags.slice(meant.length)));
  if ('distanceM' in measured) for (const note of distanceWarnings(tally, meant, measured.distanceM)) notes.add(note);
  const epcs = new Set(meant.map(([epc]) => epc));
  return ({ reads }) => {
    for (const read of reads) if (epcs.has(read.epc)) Object.assign(read, measured);
  };
}
