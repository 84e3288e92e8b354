import type { SchedulerParts } from './parts';

/** A claimed link comes due again after this long, which is how a killed worker's fit gets redone. */
export const LEASE_MS = 10_000;
/** A thread can keep this many links fresh, which is 100 tags at four antennas and some to spare. */
const FRESH_LINKS = 500;
/** With more waiting, a thread fits only this many settled links a second, and is mostly free for the others. */
const SETTLED_LINKS_A_S = 50;
const COUNT_MS = 1000;

/**
 * Makes the function that claims about `count` links: first of tags that have moved or are watched, then of new tags,
 * then of those that lie still. Each class has its share, so that none starves.
 */
export function linkClaimer({
  store,
  site,
}: Pick<SchedulerParts, 'store' | 'site'>): (count: number) => Promise<number[]> {
  const { width } = site.scheduling;
  let [allowance, countedMs] = [0, -Infinity];

  /** Gives the settled links their next second's worth. */
  async function renewAllowance(): Promise<void> {
    if (Math.abs(site.now() - countedMs) < COUNT_MS) return;
    countedMs = site.now();
    const isCrowded = (await store.links.pending({}, width * FRESH_LINKS + 1)).length > width * FRESH_LINKS;
    allowance = isCrowded ? Math.min(0, allowance) + width * SETTLED_LINKS_A_S : Infinity;
  }

  return async (count) => {
    const claim = (limit: number, among: 'hurried' | 'unsettled' | 'all'): Promise<number[]> =>
      store.links.claimDue(site.now(), site.now() + LEASE_MS, limit, among);
    const hurried = await claim(Math.ceil(count / 2), 'hurried');
    const share = Math.max(1, Math.ceil((count - hurried.length) / 2));
    const unsettled = await claim(share, 'unsettled');
    await renewAllowance();
    const rest = allowance > 0 ? await claim(Math.min(allowance, share), 'all') : [];
    allowance -= rest.length;
    return [...hurried, ...unsettled, ...rest];
  };
}
