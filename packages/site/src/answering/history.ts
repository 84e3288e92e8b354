import type { Estimate, Link, Page, PageRequest, Progress } from '@tagrange/contract';
import type { HistoryScan } from '@tagrange/store';
import { type Context, staleBeforeMs } from '../context';
import { estimateInputsOf } from '../fitting/estimate-inputs';
import { storedFitSettings } from '../fitting/fit-settings';
import { catchUp, inParallel } from '../keeping-up/catch-up';

export interface HistoryQuery extends Partial<Link>, PageRequest {
  /** Count `limit` and `offset` back from the newest scan. The page itself is still oldest first. */
  fromNewest?: boolean;
  /** Only scans that reach into this period, by the reader's clock. */
  sinceUs?: number;
  untilUs?: number;
  onProgress?: Progress;
}

/** Few enough that live fits do not wait long behind them. */
const SCANS_A_JOB = 8;

/** The scans whose cached estimate is missing, or was made under another calibration. */
async function uncached({ store }: Context, scans: HistoryScan[]): Promise<HistoryScan[]> {
  const fitSettings = await storedFitSettings(store);
  const keys = new Map<string, string>();
  const missing: HistoryScan[] = [];
  for (const scan of scans) {
    const antenna = `${scan.antenna} ${scan.reader}`;
    if (!keys.has(antenna)) keys.set(antenna, (await estimateInputsOf(store, fitSettings, scan)).key);
    if (scan.inputsKey !== keys.get(antenna)) missing.push(scan);
  }
  return missing;
}

/** Past scans are ranged only when someone asks, so a refit does not set off weeks of fitting. */
export async function history(context: Context, query: HistoryQuery = {}): Promise<Page<Estimate>> {
  const { store, runner } = context;
  await catchUp(context, query, { fresh: true, cutOnly: true });
  const { items, total } = await store.scans.history(query);
  const missing = await uncached(context, items);
  const byId = new Map(items.map((scan) => [scan.id, scan]));
  for (const { id } of missing) byId.delete(id);

  const jobs = Array.from({ length: Math.ceil(missing.length / SCANS_A_JOB) }, (_, job) =>
    missing.slice(job * SCANS_A_JOB, (job + 1) * SCANS_A_JOB),
  );
  let done = 0;
  await inParallel(context, jobs, async (scans) => {
    const ranged = await runner.run('rangeScans', scans);
    // The answer neither waits for a locked database, nor fails with a full one.
    store.scans.cache(ranged).catch(() => undefined);
    for (const scan of ranged) byId.set(scan.id, scan);
    query.onProgress?.(++done, jobs.length);
  });

  const beforeMs = staleBeforeMs(context);
  const estimates = items.flatMap(({ id, heardMs, arrivalMs }): Estimate[] => {
    const text = byId.get(id)?.ranging;
    return text ? [{ ...JSON.parse(text), stale: Math.min(heardMs, arrivalMs) < beforeMs }] : [];
  });
  return { items: estimates, total };
}
