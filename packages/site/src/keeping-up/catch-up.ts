import { type Progress, UserError } from '@tagrange/contract';
import type { LinkFilter, LinkFit } from '@tagrange/store';
import { type Context, staleBeforeMs } from '../context';
import { adoptFitSettings } from '../fitting/fit-settings';
import { isScheduled } from './presence';

/** A page's request fits at most this many links that a running scheduler will soon reach anyway. */
const FEW_LINKS = 32;
/** How long an answer waits for work that can be left, and for estimates that no scheduler will make. */
const BRIEF_MS = 1500;
const UNSCHEDULED_MS = 5000;
/** A fit is voided only when another process is making progress on the same link. */
const VOIDED_FITS = 8;

/** One step for a claimed link. Null if there was nothing to do. */
export async function fitStep(
  context: Context,
  linkId: number,
  cutOnly = false,
): Promise<(LinkFit & { stored: boolean }) | null> {
  const { store, runner, now } = context;
  const fit = await runner.run('fitLink', { linkId, cutOnly });
  return fit && { ...fit, stored: await store.storeFit(fit, { nowMs: now(), staleBeforeMs: staleBeforeMs(context) }) };
}

/** Brings a link up to date with every read that was committed before the call. */
async function settle(context: Context, linkId: number, cutOnly: boolean): Promise<void> {
  const { links } = context.store;
  const link = await links.state(linkId);
  // A span that was claimed earlier must be done before the live reads behind it can be claimed.
  let rounds = link?.recut && link.fresh ? 2 : 1;
  for (let voided = 0; rounds > 0 && voided < VOIDED_FITS; ) {
    if (link?.fresh) await links.claim(linkId);
    const step = await fitStep(context, linkId, cutOnly);
    if (!step) return;
    if (!step.stored) voided++;
    else if (!step.recut?.remaining) rounds--;
  }
}

/** Runs `work` on each item, as many at once as the runner has threads. */
export async function inParallel<Item>(
  { runner }: Context,
  items: readonly Item[],
  work: (item: Item) => Promise<void>,
): Promise<void> {
  let next = 0;
  async function lane(): Promise<void> {
    while (next < items.length) await work(items[next++]);
  }
  await Promise.all(Array.from({ length: runner.width }, lane));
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

/** The links that must be done, and those that are done while time lasts. */
async function backlog(context: Context, filter: LinkFilter, options: CatchUp): Promise<[number[], number[], number]> {
  const { links } = context.store;
  const query = { ...filter, uncut: options.cutOnly, outdated: options.outdatedOnly };
  if (!(await isScheduled(context))) {
    await adoptFitSettings(context.store, context.settings, context.now());
    const all = await links.pending(query);
    return options.fresh ? [all, [], 0] : [[], all, options.cutOnly ? BRIEF_MS : UNSCHEDULED_MS];
  }
  const outdated = await links.pending({ ...query, outdated: true }, options.fresh ? undefined : FEW_LINKS + 1);
  if (!options.fresh) return [[], outdated.length > FEW_LINKS ? [] : outdated, BRIEF_MS];
  const urgent = new Set(outdated);
  return [outdated, (await links.pending(query)).filter((id) => !urgent.has(id)), BRIEF_MS];
}

/** What is stored is still worth answering with when the database is locked or full, or the threads are all busy. */
async function atBest(work: Promise<void>, budgetMs: number): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise((resolve) => {
    timer = setTimeout(resolve, budgetMs);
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
  const [needed, wanted, budgetMs] = await backlog(context, filter, options);
  const total = needed.length + wanted.length;
  let done = 0;
  async function settleUntil(linkId: number, deadlineMs: number): Promise<void> {
    if (performance.now() > deadlineMs) return;
    options.onProgress?.(done++, total);
    await settle(context, linkId, options.cutOnly ?? false);
  }
  await inParallel(context, needed, (linkId) => settleUntil(linkId, Infinity));
  const deadlineMs = performance.now() + budgetMs;
  if (wanted.length > 0)
    await atBest(
      inParallel(context, wanted, (linkId) => settleUntil(linkId, deadlineMs)),
      budgetMs,
    );
  if (total > 0) options.onProgress?.(total, total);
}
