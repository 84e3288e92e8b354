import { type Progress, UserError } from '@tagrange/contract';
import type { LinkFilter } from '@tagrange/store';
import type { Context } from '../context';
import { adoptFitSettings } from '../fitting/fit-settings';
import { bringUpToDate, LINKS_A_JOB } from './fit-steps';
import { isScheduled } from './presence';

/** A page's request fits at most this many links that a running scheduler will soon reach anyway. */
const FEW_LINKS = 32;
/** How long an answer waits for work that can be left, and for estimates that no scheduler will make. */
const BRIEF_MS = 1500;
const UNSCHEDULED_MS = 5000;

/** Runs `work` on each item, on all the runner's threads, with one item more at hand for the first that comes free. */
export async function inParallel<Item>(
  { runner }: Context,
  items: readonly Item[],
  work: (item: Item) => Promise<void>,
): Promise<void> {
  let next = 0;
  async function lane(): Promise<void> {
    while (next < items.length) await work(items[next++]);
  }
  await Promise.all(Array.from({ length: runner.width === 1 ? 1 : runner.width + 1 }, lane));
}

export interface CatchUp {
  /** The caller would rather wait than miss a read. */
  fresh?: boolean;
  /** Scans are wanted, and estimates are not. */
  cutOnly?: boolean;
  /** Live reads do not matter: only imports and corrections. */
  outdatedOnly?: boolean;
  onProgress?: Progress;
}

interface Backlog {
  needed: number[];
  /** Done while time lasts. */
  wanted: number[];
  budgetMs: number;
}

async function backlog(context: Context, filter: LinkFilter, options: CatchUp): Promise<Backlog> {
  const { links } = context.store;
  const query = { ...filter, uncut: options.cutOnly, outdated: options.outdatedOnly };
  if (!(await isScheduled(context))) {
    await adoptFitSettings(context.store, context.settings, context.now());
    const all = await links.pending(query);
    if (options.fresh) return { needed: all, wanted: [], budgetMs: 0 };
    return { needed: [], wanted: all, budgetMs: options.cutOnly ? BRIEF_MS : UNSCHEDULED_MS };
  }
  const outdated = await links.pending({ ...query, outdated: true }, options.fresh ? undefined : FEW_LINKS + 1);
  if (!options.fresh) return { needed: [], wanted: outdated.length > FEW_LINKS ? [] : outdated, budgetMs: BRIEF_MS };
  const urgent = new Set(outdated);
  return { needed: outdated, wanted: (await links.pending(query)).filter((id) => !urgent.has(id)), budgetMs: BRIEF_MS };
}

/** Small enough that every thread gets some. */
function jobsOf({ runner }: Context, linkIds: number[]): number[][] {
  const size = Math.min(LINKS_A_JOB, Math.ceil(linkIds.length / runner.width));
  return Array.from({ length: size && Math.ceil(linkIds.length / size) }, (_, i) =>
    linkIds.slice(i * size, (i + 1) * size),
  );
}

/** What is stored is still worth answering with when the database is locked or full, or the threads are all busy. */
async function atBest(work: Promise<void>, deadlineMs: () => number): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise<void>(function wait(resolve): void {
    const leftMs = deadlineMs() - performance.now();
    if (leftMs <= 0) resolve();
    else timer = setTimeout(wait, leftMs, resolve);
  });
  try {
    await Promise.race([work, timeUp]);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  } finally {
    clearTimeout(timer);
  }
}

/** Does now what a scheduler would do for these links, so that answers need no running server. */
export async function catchUp(context: Context, filter: LinkFilter, options: CatchUp): Promise<void> {
  const { needed, wanted, budgetMs } = await backlog(context, filter, options);
  const { fresh, cutOnly = false, onProgress } = options;
  const total = needed.length + wanted.length;
  if (total === 0) return;
  context.runner.expect(total);
  let [done, deadlineMs] = [0, Infinity];
  async function run(linkIds: number[]): Promise<void> {
    if (performance.now() > deadlineMs) return;
    onProgress?.(done, total);
    await bringUpToDate(context, linkIds, cutOnly);
    done += linkIds.length;
    // A scheduler leaves still tags waiting, so fresh estimates are worth the wait for as long as they keep coming.
    if (fresh && !cutOnly) deadlineMs = Math.max(deadlineMs, performance.now() + budgetMs);
  }
  await inParallel(context, jobsOf(context, needed), run);
  deadlineMs = performance.now() + budgetMs;
  await atBest(inParallel(context, jobsOf(context, wanted), run), () => deadlineMs);
  onProgress?.(total, total);
}
