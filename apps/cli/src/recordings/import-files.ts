import { existsSync } from 'node:fs';
import { type Place, UsageError, UserError } from '@tagrange/contract';
import type { Decoded, RecordingOptions } from '@tagrange/readers';
import type { ImportBatch, Site } from '@tagrange/site';
import { print, progressBar } from '../output';
import { spotWarnings } from '../views/spots';
import { counted, remark } from '../views/words';
import { understood, understoodView } from './dry-run';
import type { RecordingFlags } from './flags';
import { type Measured, planMeasuring } from './measuring';
import { recordingOptions } from './options';
import { batchesOf, conclude, openSource, type Source } from './source';

export interface ImportFlags extends RecordingFlags {
  distance?: number;
  at?: Place;
  dryRun?: boolean;
}

type Consumer = (source: Source, batches: AsyncIterable<Decoded>) => Promise<void>;

function measuredBy({ distance, at }: ImportFlags): Measured | undefined {
  if (at) return { placeM: at };
  return distance === undefined ? undefined : { distanceM: distance };
}

/** The shell splits `--distance 5ft 3in`, and the other files would be stored at 5 ft. */
function refuseLooseInches(paths: string[]): void {
  const loose = paths.find((path) => /^[\d.]+in\b/i.test(path) && !existsSync(path));
  if (loose)
    throw new UsageError(`${loose} is not a file. Write feet and inches without a space, like 5ft3in, or in quotes.`);
}

/** Gives each file to `consume`. A bad file is reported, and does not stop the others. */
async function eachFile(
  paths: string[],
  options: RecordingOptions,
  measured: Measured | undefined,
  consume: Consumer,
): Promise<void> {
  for (const path of paths) {
    try {
      const source = await openSource(path, options);
      const edit = measured && (await planMeasuring(source, measured));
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
  let [marked, mended, measured, placed, skipped] = [0, 0, 0, 0, 0];
  await eachFile(paths, options, measuredBy(flags), async (source, batches) => {
    const committed = await site.reads.importBatches(toImportBatches(source, batches, options.reader));
    for (const key of ['stored', 'duplicates', 'rejected'] as const) total[key] += committed[key];
    marked += committed.marked;
    mended += committed.mended;
    measured += source.tally.measured;
    placed += source.tally.placed;
    skipped += source.tally.skipped;
  });
  if (placed > 0) for (const warning of spotWarnings(await site.calibrating.spots())) remark(warning);
  print(flags, total, () => {
    const lines = [
      `Stored ${counted(total.stored, 'read')}, with ${counted(total.duplicates, 'duplicate')} and ${total.rejected} rejected.`,
    ];
    if (skipped > 0) lines.push(`--epc left out ${counted(skipped, 'read')} of other tags.`);
    const what = [...(measured > 0 ? ['distance'] : []), ...(placed > 0 ? ['place'] : [])];
    if (marked > 0)
      lines.push(`The measured ${what.join(' or ')} was set on ${counted(marked, 'read')} stored earlier.`);
    if (mended > 0) lines.push(`The frequency was mended on ${counted(mended, 'read')} stored earlier.`);
    if (total.rejected > 0) lines.push('"tagrange status --rejected" shows the rejected rows.');
    if (what.length > 0 && total.stored + marked > 0)
      lines.push(`Run "tagrange refit" to calibrate on the measured ${what.join('s and ')}s.`);
    return lines.join('\n');
  });
}

async function dryRun(paths: string[], options: RecordingOptions, flags: ImportFlags): Promise<void> {
  const sources: Source[] = [];
  await eachFile(paths, options, measuredBy(flags), async (source, batches) => {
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
  if (measuredBy(flags)) refuseLooseInches(paths);
  const { settingsOf, withSite } = await import('../open-site');
  const options = recordingOptions(flags, await settingsOf(flags));
  return flags.dryRun ? dryRun(paths, options, flags) : withSite(flags, (site) => store(site, paths, options, flags));
}
