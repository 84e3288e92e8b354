/** Whether a hop table is the one that a scan was read under. */
import type { ScanRead } from '../scan';
import { isRefusal, screen } from '../slope/screen';
import { DOUBTFUL_HOP_TABLE, WRONG_HOP_TABLE } from './refusals';

/** Only a still tag that was heard on most channels can tell. */
export type Verdict = 'fits' | 'misfits' | 'unknown';

export function judgeHopTable(reads: readonly ScanRead[], hopTableMhz: readonly number[]): Verdict {
  const indexed = reads.filter(({ channelIndex }) => channelIndex !== undefined);
  return judgeFrequencies(
    indexed.map((read) => ({ ...read, frequencyMhz: hopTableMhz[Number(read.channelIndex) - 1] ?? null })),
  );
}

/** The same for the table that gave the reads their frequencies. */
export function judgeFrequencies(reads: readonly ScanRead[]): Verdict {
  const outcome = screen(reads);
  if (!isRefusal(outcome)) return 'fits';
  return outcome === WRONG_HOP_TABLE || outcome === DOUBTFUL_HOP_TABLE ? 'misfits' : 'unknown';
}
