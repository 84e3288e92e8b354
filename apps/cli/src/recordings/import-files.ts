import { UserError } from '@tagrange/contract';
import type { Decoded, RecordingOptions } from '@tagrange/readers';
import { loadSettings } from '@tagrange/settings';
import type { ImportBatch, Site } from '@tagrange/site';
import { print, progressBar } from '../output';
import { counted, remark } from '../views/words';
import { understood, understoodView } from './dry-run';
import type { RecordingFlags } from './flags';
import { planMeasuring } from './measuring';
import { recordingOptions } from './options';
import { batchesOf, conclude, openSource, type Source } from './source';

export interface ImportFlags extends RecordingFlags {
  distance?: number;
  dryRun?: boolean;
}

type Consumer = (source: Source, batches: AsyncIterable<Decoded>) => Promise<void>;

/** Gives each file to `consume`. A bad file is reported, and does not stop the others. */
async function eachFile(
  paths: string[],
  options: RecordingOptions,
  distanceM: number | undefined,
  consume: Consumer,
): Promise<void> {
  for (const path of paths) {
    try {
      const source = await openSource(path, options);
      const edit = distanceM === undefined ? undefined : await planMeasuring(source, distanceM);
      await consume(source, batchesOf(source, progressBar(path), edit));
      conclude(source);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      remark(`tagrange: ${error.message}`);
      process.exitCode = 1;
    }
  }
}

async function* toImportBatches(
  { path, tally }: Source,
  batches: AsyncIterable<Decoded>,
  flagged?: string,
): AsyncGenerator<ImportBatch> {
  for await (const { reads, rejected, lostReads } of batches) {
    const reader = flagged ?? tally.firstReads[0]?.reader;
    yield {
      reads,
      rejects: rejected.map(({ line, reason, text }) => ({ source: `${path}, line ${line}`, reader, reason, text })),
      lost: lostReads > 0 ? [{ reader: reader ?? 'default', reads: lostReads }] : [],
    };
  }
}

async function store(site: Site, paths: string[], options: RecordingOptions, flags: ImportFlags): Promise<void> {
  const total = { stored: 0, duplicates: 0, rejected: 0 };
  let [marked, measured] = [0, 0];
  await eachFile(paths, options, flags.distance, async (source, batches) => {
    const committed = await site.reads.importBatches(toImportBatches(source, batches, options.reader));
    for (const key of ['stored', 'duplicates', 'rejected'] as const) total[key] += committed[key];
    marked += committed.marked;
    measured += source.tally.measured;
  });
  print(flags, total, () => {
    const lines = [
      `Stored ${counted(total.stored, 'read')}, with ${counted(total.duplicates, 'duplicate')} and ${total.rejected} rejected.`,
    ];
    if (marked > 0) lines.push(`The measured distance was set on ${counted(marked, 'read')} stored earlier.`);
    if (total.rejected > 0) lines.push('"tagrange status --rejected" shows the rejected rows.');
    if (measured > 0 && total.stored + marked > 0)
      lines.push('Run "tagrange refit" to calibrate on the measured distances.');
    return lines.join('\n');
  });
}

async function dryRun(paths: string[], options: RecordingOptions, flags: ImportFlags): Promise<void> {
  const sources: Source[] = [];
  await eachFile(paths, options, flags.distance, async (source, batches) => {
    for await (const _ of batches);
    sources.push(source);
  });
  const sum = (key: 'reads' | 'rejected'): number => sources.reduce((total, { tally }) => total + tally[key], 0);
  const value = {
    stored: 0,
    duplicates: 0,
    rejected: sum('rejected'),
    reads: sum('reads'),
    files: sources.map(understood),
  };
  print(flags, value, () => [...sources.map(understoodView), 'Dry run: nothing was stored.'].join('\n\n'));
}

export async function importFiles(paths: string[], flags: ImportFlags): Promise<void> {
  const options = recordingOptions(flags, loadSettings(flags));
  if (flags.dryRun) return dryRun(paths, options, flags);
  const { withSite } = await import('../open-site');
  return withSite(flags, (site) => store(site, paths, options, flags));
}
