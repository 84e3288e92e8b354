import type { LinkFit } from '@tagrange/store';
import { type Context, staleBeforeMs } from '../context';

/** So many share a job and a transaction. More would keep a tag that has moved waiting behind them. */
export const LINKS_A_JOB = 16;
/** A fit is voided only when another process is making progress on the same link. */
const VOIDED_FITS = 8;

/** One step for each claimed link that has something to do. If any fails, this throws once the rest are stored. */
export async function fitStep(
  context: Context,
  linkIds: readonly number[],
  cutOnly = false,
): Promise<{ fit: LinkFit; stored: boolean }[]> {
  const { store, runner, now } = context;
  const results = await runner.run('fitLinks', { linkIds, cutOnly });
  const clock = { nowMs: now(), staleBeforeMs: staleBeforeMs(context) };
  const fits = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  const steps = await Promise.all(fits.map(async (fit) => ({ fit, stored: await store.storeFit(fit, clock) })));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
  return steps;
}

/** Brings links up to date with every read that was committed before the call. */
export async function bringUpToDate(context: Context, linkIds: readonly number[], cutOnly: boolean): Promise<void> {
  const { links } = context.store;
  let owed = (await links.states(linkIds)).map(({ id, recut, fresh }) => {
    // A span that was claimed earlier must be done before the live reads behind it can be claimed.
    return { id, isLive: fresh !== null, rounds: recut && fresh ? 2 : 1, voided: 0 };
  });
  while (owed.length > 0) {
    const live = owed.filter(({ isLive }) => isLive).map(({ id }) => id);
    if (live.length > 0) await links.claim(...live);
    const steps = await fitStep(
      context,
      owed.map(({ id }) => id),
      cutOnly,
    );
    owed = owed.filter((link) => {
      const step = steps.find(({ fit }) => fit.linkId === link.id);
      if (!step) return false;
      if (!step.stored) link.voided++;
      else if (!step.fit.recut?.remaining) link.rounds--;
      return link.rounds > 0 && link.voided < VOIDED_FITS;
    });
  }
}
