import { type Progress, UserError } from '@tagrange/contract';
import { type Decoded, openRecording, type Recording, type RecordingOptions } from '@tagrange/readers';
import { counted, remark } from '../views/words';
import { Tally } from './tally';

/** One pass over a file: the reads that the flags keep, counted as they go by. */
export interface Source {
  path: string;
  recording: Recording;
  epc: string | undefined;
  tally: Tally;
}

export async function openSource(path: string, options: RecordingOptions): Promise<Source> {
  return { path, recording: await openRecording(path, options), epc: options.epc, tally: new Tally() };
}

/** `edit` may change each batch before it is counted. */
export async function* batchesOf(
  source: Source,
  onProgress: Progress,
  edit?: (batch: Decoded) => void,
): AsyncGenerator<Decoded> {
  const { recording, epc, tally } = source;
  for await (const all of recording.batches(onProgress)) {
    const batch = epc === undefined ? all : { ...all, reads: all.reads.filter((read) => read.epc === epc) };
    if (all.noAntenna) recording.notes.add(all.noAntenna);
    edit?.(batch);
    tally.skipped += all.reads.length - batch.reads.length;
    tally.add(batch);
    if (batch.reads.length + batch.rejected.length + batch.lostReads > 0) yield batch;
  }
}

/** What the user should know of a file that has been read through. */
export function notesOn({ recording, tally }: Source): string[] {
  const notes = [...recording.notes];
  for (const [count, what] of [
    [tally.withoutPhase, 'phase'],
    [tally.withoutFrequency, 'frequency'],
  ] as const) {
    if (count > 0)
      notes.push(`No ${what} is given for ${counted(count, 'read')}. A distance needs it: turn it on in the reader.`);
  }
  if (tally.withoutHopTable > 0) {
    notes.push(
      `No hop table gives a frequency to the channel index of ${counted(tally.withoutHopTable, 'read')}, and a distance ` +
        'needs one. Set the reader\'s hopTableMhz in the config, or use --hop-table. "tagrange hop-table" works the ' +
        'table out, and mends stored reads.',
    );
  }
  if (tally.lostReads > 0) notes.push(`The reader overflowed, and lost ${counted(tally.lostReads, 'read')}.`);
  return notes;
}

/** Says what was assumed and what was rejected. Throws if the file gave no reads at all. */
export function conclude(source: Source): void {
  const { path, epc, tally } = source;
  for (const note of notesOn(source)) remark(`${path}: ${note}`);
  const faults = tally.firstRejects.map(({ line, reason }) => `${path}, line ${line}: ${reason}`);
  if (tally.reads === 0 && tally.skipped === 0 && faults.length > 0) {
    throw new UserError(`${faults[0]} The file gave no reads, and ${counted(tally.rejected, 'rejected row')}.`);
  }
  for (const fault of faults) remark(fault);
  if (tally.rejected > faults.length) remark(`${path}: ${tally.rejected - faults.length} more were rejected.`);
  if (tally.reads > 0) return;
  if (tally.skipped > 0) throw new UserError(`${path} has no read of ${epc}. --dry-run without --epc lists its tags.`);
  if (tally.lostReads === 0) throw new UserError(`${path} is empty of reads.`);
}
