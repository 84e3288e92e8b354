import { expect, test, vi } from 'vitest';
import { fitLiveLinks } from '../src/live-fits';

test('a link that comes due during its fit is fitted again after it, and never twice at once', async () => {
  const fits: { linkIds: number[]; finish(): void }[] = [];
  const fit = (linkIds: number[]) => new Promise<void>((finish) => fits.push({ linkIds, finish }));
  const offers = [[7], [7], [7]];
  let done = 0;
  const takeFits = async () => (offers.shift() ?? []).map((linkId) => ({ linkId, done: async () => void done++ }));
  const parts = { site: { scheduling: { width: 2, linksAJob: 16, fit } }, logger: console };
  const stopping = new AbortController();
  const working = fitLiveLinks(parts, { takeFits }, stopping.signal);

  await vi.waitUntil(() => done === 1, 60_000);
  expect(fits.map(({ linkIds }) => linkIds)).toEqual([[7]]);
  fits[0].finish();
  const again = await vi.waitUntil(() => fits[1], 60_000);
  expect(again.linkIds).toEqual([7]);
  again.finish();
  stopping.abort();
  await working;
  expect([fits.length, done]).toEqual([2, 3]);
});
