/** A reader's stored scans, as evidence of its hop order. */
import { judgeFrequencies, type ScanRead } from '@tagrange/ranging';
import type { LinkedScan, Span } from '@tagrange/store';
import type { Context } from '../context';
import { readsOfScan } from '../fitting/scan-reads';
import { catchUp } from '../keeping-up/catch-up';

/** A scan with fewer reads has not been heard on enough channels to tell anything. */
const MIN_READS = 25;
/** Among this many of the newest, if a reader has more. */
const LISTED_SCANS = 200_000;
const EVIDENCE_SCANS = 120;

export interface ReaderSpan {
  reader: string;
  span: Span;
}

export type ScanWithReads = Omit<LinkedScan, 'reads'> & { reads: ScanRead[] };

/** Measured or not, oldest first. */
export async function scansOf(context: Context, { reader, span }: ReaderSpan): Promise<LinkedScan[]> {
  await catchUp(context, { reader }, { fresh: true, cutOnly: true });
  const { scans } = context.store;
  const unmeasured = await scans.history({
    reader,
    sinceUs: span.fromUs,
    untilUs: span.toUs,
    fromNewest: true,
    limit: LISTED_SCANS,
  });
  return [...unmeasured.items, ...(await scans.measured({ reader })), ...(await scans.placed({ reader }))]
    .filter(({ reads, startUs, endUs }) => reads >= MIN_READS && endUs >= span.fromUs && startUs <= span.toUs)
    .sort((a, b) => a.startUs - b.startUs);
}

export async function withReads({ store }: Context, scan: LinkedScan, { fromUs, toUs }: Span): Promise<ScanWithReads> {
  const reads = await readsOfScan(store, scan.linkId, scan);
  return { ...scan, reads: reads.filter(({ timeUs }) => timeUs >= fromUs && timeUs <= toUs) };
}

/** The newest scans. If the reader has lately changed its order, only those from since then. */
export async function newestScans(context: Context, query: ReaderSpan): Promise<ScanWithReads[]> {
  const scans: ScanWithReads[] = [];
  for (const scan of (await scansOf(context, query)).slice(-EVIDENCE_SCANS))
    scans.push(await withReads(context, scan, query.span));
  const verdicts = scans.map(({ reads }) => judgeFrequencies(reads));
  const since = verdicts.lastIndexOf('fits') + 1;
  return verdicts.includes('misfits', since) ? scans.slice(since) : scans;
}
