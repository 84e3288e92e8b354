import type { SchedulerParts } from './parts';

/** A claimed link comes due again after this long, which is how a killed worker's fit gets redone. */
export const LEASE_MS = 10_000;
/**
 * How many settled links a thread fits in a second, at most. That keeps 100 tags a core fresh at four antennas, and
 * on a larger site leaves most of the processor to the tags whose estimates may change.
 */
const SETTLED_LINKS_A_S = 100;

/**
 * Makes the function that claims about `count` links: first of tags that have moved or are watched, then of new tags,
 * then of those that lie still. Each class has its share, so that none starves.
 */
export function linkClaimer({ store, site }: SchedulerParts): (count: number) => Promise<number[]> {
  const perS = SETTLED_LINKS_A_S * site.scheduling.width;
  let [allowance, countedMs] = [perS, performance.now()];
  return async (count) => {
    const claim = (limit: number, among: 'hurried' | 'unsettled' | 'all'): Promise<number[]> =>
      store.links.claimDue(site.now(), site.now() + LEASE_MS, limit, among);
    const hurried = await claim(Math.ceil(count / 2), 'hurried');
    const share = Math.max(1, Math.ceil((count - hurried.length) / 2));
    const unsettled = await claim(share, 'unsettled');

    allowance = Math.min(perS, allowance + (perS * (performance.now() - countedMs)) / 1000);
    countedMs = performance.now();
    const rest = allowance >= share ? await claim(share, 'all') : [];
    allowance -= rest.length;
    return [...hurried, ...unsettled, ...rest];
  };
}
