import { expect, it } from 'vitest';
import { openTestSite, START_MS } from '../../../packages/site/test/fixture';
import { read } from '../../../packages/store/test/reads';
import { onEachDatabase } from '../../../test/support/databases';
import { linkClaimer } from '../src/claims';

const epcOf = (tag: number) => (0x1000 + tag).toString(16).toUpperCase();

onEachDatabase((newDatabase) => {
  /** A site whose tags have all settled, and have since been heard again, in the order of their numbers. */
  async function stillSite(tags: number) {
    const site = await openTestSite(await newDatabase());
    const { store, clock } = site;
    const hear = (some: number[]) => site.hear(some.map((tag) => read({ epc: epcOf(tag), timeUs: 1000 * clock.ms })));
    const all = Array.from({ length: tags }, (_, tag) => tag);
    await hear(all);
    clock.ms += 1000;
    await store.links.claimDue(clock.ms, clock.ms + 10_000, tags);
    const recut = { removedIds: [], added: 0, changed: [], remaining: null };
    await Promise.all(
      (await store.links.find({})).map((link) =>
        store.storeFit(
          { linkId: link.id, link, revision: link.revision, recut, newestUs: null, newest: null, settled: true },
          { nowMs: clock.ms, staleBeforeMs: START_MS },
        ),
      ),
    );
    for (const some of [all.slice(0, 1), all.slice(1, -1), all.slice(-1)]) {
      clock.ms += 1000;
      await hear(some);
    }
    clock.ms += 1000;
    const claim = linkClaimer({ site, store });
    async function claimTags(count: number) {
      const ids = await claim(count);
      return ids.length === 0 ? [] : (await store.links.states(ids)).map(({ epc }) => epc);
    }
    return { ...site, hear, claimTags };
  }

  it('takes a hurried tag and a new one ahead of their turn, and the still one that has waited longest', async () => {
    const { store, clock, hear, claimTags } = await stillSite(20);
    await hear([500]);
    await store.links.hurry([epcOf(19)], clock.ms);
    clock.ms += 1000;
    expect(await claimTags(2)).toEqual([0, 19, 500].map(epcOf));
  });

  it('stops hurrying a tag after half a minute', async () => {
    const { store, clock, claimTags } = await stillSite(20);
    await store.links.hurry([epcOf(19)], clock.ms);
    clock.ms += 31_000;
    expect(await claimTags(2)).toEqual([epcOf(0)]);
  });

  it('keeps every still tag of a small site fresh, and gives those of a large one turns', async () => {
    const takenAtOnce = async ({ claimTags }) => {
      let taken = 0;
      for (let some = await claimTags(200); some.length > 0; some = await claimTags(200)) taken += some.length;
      return taken;
    };
    expect(await takenAtOnce(await stillSite(400))).toBe(400);
    const large = await stillSite(600);
    expect(await takenAtOnce(large)).toBe(50);
    large.clock.ms += 1000;
    expect(await takenAtOnce(large)).toBe(50);
  });
});
