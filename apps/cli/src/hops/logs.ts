/** The scans in files of reads, for working out a hop table. */
import { type Read, UserError } from '@tagrange/contract';
import { compareReads, cutScans, type ScanLimits } from '@tagrange/ranging';
import type { RecordingOptions } from '@tagrange/readers';
import type { Span } from '@tagrange/store';
import { progressBar } from '../output';
import { batchesOf, openSource } from '../recordings/source';
import { counted, remark } from '../views/words';

/** Far more than it takes, and it bounds the memory. */
const MAX_READS = 1_000_000;

export interface LoggedScan {
  path: string;
  reader: string;
  reads: Read[];
}

export interface LogOptions extends RecordingOptions {
  span: Span;
  limits: ScanLimits;
  channelsMhz: readonly number[];
}

/** A log that holds only frequencies got them from some table, and that table gives their indexes back. */
function withIndex(read: Read, options: LogOptions): Read {
  if (read.channelIndex !== undefined || read.frequencyMhz === null) return read;
  const usedMhz = options.hopTableMhz ?? options.settingsOf?.(read.reader)?.hopTableMhz ?? options.channelsMhz;
  const at = usedMhz.findIndex((mhz) => Math.abs(mhz - Number(read.frequencyMhz)) < 1e-3);
  return at < 0 ? read : { ...read, channelIndex: at + 1 };
}

async function scansIn(path: string, options: LogOptions, maxReads: number): Promise<LoggedScan[]> {
  // Under a table that is too short, reads would be rejected.
  const settingsOf: LogOptions['settingsOf'] = (name) => ({ ...options.settingsOf?.(name), hopTableMhz: undefined });
  const source = await openSource(path, { ...options, hopTableMhz: undefined, settingsOf });
  const links = new Map<string, Read[]>();
  for await (const { reads } of batchesOf(source, progressBar(path))) {
    for (const read of reads.filter(({ timeUs }) => timeUs >= options.span.fromUs && timeUs <= options.span.toUs)) {
      const key = `${read.epc} ${read.antenna} ${read.reader}`;
      if (!links.has(key)) links.set(key, []);
      links.get(key)?.push(withIndex(read, options));
    }
    if (source.tally.reads > maxReads) break;
  }
  const { tally, recording } = source;
  for (const note of recording.notes) if (note.startsWith('Warning')) remark(`${path}: ${note}`);
  if (tally.rejected > 0) {
    const [{ line, reason }] = tally.firstRejects;
    remark(`${path}: ${counted(tally.rejected, 'row')} could not be read. Line ${line}: ${reason}`);
  }
  if (tally.channelsMhz.size > 0 && tally.firstReads[0].channelIndex === undefined) {
    remark(
      `${path}: It has frequencies and no indexes. They are taken to come from --hop-table, the reader's hopTableMhz, or else a sorted table.`,
    );
  }
  return [...links.values()].flatMap((reads) =>
    cutScans(reads.sort(compareReads), options.limits).map(({ from, to }) => ({
      path,
      reader: reads[0].reader,
      reads: reads.slice(from, to),
    })),
  );
}

/** The scans of one reader. Throws if the files hold several, and `options.reader` names none of them. */
export async function loggedScans(paths: string[], options: LogOptions): Promise<LoggedScan[]> {
  const scans: LoggedScan[] = [];
  for (const path of paths) scans.push(...(await scansIn(path, options, MAX_READS / paths.length)));
  const readers = [...new Set(scans.map(({ reader }) => reader))];
  if (readers.length <= 1) return scans;
  if (readers.some((reader) => reader === options.reader))
    return scans.filter(({ reader }) => reader === options.reader);
  throw new UserError(
    `Each reader has its own order, and the files hold ${readers.slice(0, 10).join(', ')}. Pick one with --reader.`,
  );
}
