import { createHash } from 'node:crypto';

/** About the pace of one tag's reads. */
export const MADE_UP_STEP_US = 10_000;

const FIRST_S = Date.UTC(1971, 0) / 1000;
const LAST_S = Date.UTC(1997, 0) / 1000;

/**
 * A start for a file that has no dates, from before UHF readers were sold, so that it meets no real read.
 * It depends on the contents alone: the same file imports as the same reads, and another file as another scan.
 */
export function madeUpStartUs(contents: string): number {
  return (FIRST_S + (createHash('sha256').update(contents).digest().readUInt32BE() % (LAST_S - FIRST_S))) * 1e6;
}

export const NO_TIME_NOTE = 'It has no times, so its reads are spaced 10 ms apart.';
export const NO_START_NOTE = 'It does not say when it began, so it has a made-up date before 1998. --start sets one.';
