import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { turnTaker } from '../src/jobs/headroom';

async function mostAtOnce(cores: number, isBusy: boolean) {
  const inTurn = turnTaker(cores, () => isBusy);
  let [running, most] = [0, 0];
  const work = async (i: number) => {
    most = Math.max(most, ++running);
    await setImmediate();
    running--;
    if (i === 0) throw new Error('A failure gives its turn back.');
    return i;
  };
  const results = await Promise.allSettled([0, 1, 2, 3, 4].map((i) => inTurn(() => work(i))));
  expect(results.map((result) => (result.status === 'fulfilled' ? result.value : null))).toEqual([null, 1, 2, 3, 4]);
  return most;
}

it('leaves a core free only while the serving thread is busy, and never stops the work', async () => {
  expect(await mostAtOnce(4, false)).toBe(5);
  expect(await mostAtOnce(4, true)).toBe(3);
  expect(await mostAtOnce(1, true)).toBe(1);
});
