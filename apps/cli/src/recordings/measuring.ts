import { UserError } from '@tagrange/contract';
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

function warnings(tally: Tally, meant: [string, number][], distanceM: number): string[] {
  const strays = tally.tags().slice(meant.length);
  const notes: string[] = [];
  if (strays.length > 0) {
    notes.push(
      `The distance goes to ${listTags(meant)}. It does not go to ${counted(strays.length, 'stray tag')}, ` +
        `heard far less: ${listTags(strays)}. --epc keeps one tag alone.`,
    );
  }
  if (meant.length > 1) {
    notes.push(
      `Warning: ${meant.length} tags are all taken to be at ${distanceM} m: ${listTags(meant)}. If just one was, use --epc.`,
    );
  }
  if (tally.antennas.size > 1 || tally.readers.size > 1) {
    notes.push(`Warning: every antenna in the file is taken to be ${distanceM} m away.`);
  }
  if (notes.some((note) => note.startsWith('Warning'))) notes.push('"tagrange points" lists and removes wrong points.');
  return notes;
}

/** Reads the file once to find which tags `--distance` was meant for, and returns the edit that marks them. */
export async function planMeasuring(source: Source, distanceM: number): Promise<(batch: Decoded) => void> {
  const tally = new Tally();
  for await (const _ of batchesOf({ ...source, tally }, progressBar(`Checking ${source.path}`)));
  if ([...tally.distancesM].some((ownM) => ownM !== distanceM)) {
    throw new UserError(
      `${source.path} has measured distances of its own, which differ from --distance. Leave the flag out.`,
    );
  }
  const tags = tally.tags();
  const meant = tags.filter(([, reads]) => reads >= STRAY_SHARE * tags[0][1]);
  for (const note of warnings(tally, meant, distanceM)) source.recording.notes.add(note);
  const epcs = new Set(meant.map(([epc]) => epc));
  return ({ reads }) => {
    for (const read of reads) if (epcs.has(read.epc)) read.distanceM = distanceM;
  };
}
