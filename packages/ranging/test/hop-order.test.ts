import { CHANNEL_PLANS_MHZ, CLUTTER, simulateSite } from '@tagrange/simulator';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { workOutHopTable } from '../src/hops';
import { climb, Scores } from '../src/hops/order/search';

const FCC = { channelsMhz: CHANNEL_PLANS_MHZ.fcc, slopeSign: -1 };

function logged(options, requests = [1, 1.7, 2.3, 3.1, 3.8].map((distanceM) => ({ distanceM }))) {
  const site = simulateSite({ slopeSign: -1, clutter: CLUTTER.office, ...options });
  const unmap = (read) => ({
    ...read,
    frequencyMhz: null,
    channelIndex: 1 + site.hopTableMhz.indexOf(read.frequencyMhz),
  });
  const scans = requests.map((request, i) => ({
    reads: site.scan({ durationS: 20, startUs: 1e15 + i * 1e8, ...request }).map(unmap),
  }));
  return { scans, hopTableMhz: site.hopTableMhz };
}

it.each([
  ['phase that falls', { seed: 1 }, FCC],
  ['phase that rises, with flips', { seed: 2, slopeSign: 1, flipRate: 0.15 }, { ...FCC, slopeSign: 1 }],
  ['phase modulo π', { seed: 3, moduloPi: true }, FCC],
  [
    'a narrow band',
    { seed: 4, channelsMhz: CHANNEL_PLANS_MHZ.narrow },
    { ...FCC, channelsMhz: CHANNEL_PLANS_MHZ.narrow },
  ],
])('works out the order with %s', (_, options, band) => {
  const { scans, hopTableMhz } = logged(options);
  expect(workOutHopTable(scans, band)).toMatchObject({ hopTableMhz });
});

it.each([
  ['one scan', () => logged({ seed: 1 }).scans.slice(0, 1), /more than one order/],
  ['random phases', () => logged({ seed: 1, outlierRate: 1 }).scans, /order|still/],
  ['two orders', () => [1, 2].flatMap((seed) => logged({ seed }).scans), /order/],
  ['a moving tag', () => logged({ seed: 1 }, [{ path: (s) => [1 + 0.2 * s, 0] }]).scans, /stayed still/],
  ['half a sweep', () => logged({ seed: 1 }, [{ distanceM: 2, durationS: 5 }]).scans, /Only 25 of the band's 50/],
])('refuses %s', (_, scans, reason) => {
  expect(workOutHopTable(scans(), FCC)).toMatchObject({ refusal: expect.stringMatching(reason) });
});

it('climbs to an order that no swap improves, and by no less than its margin', () => {
  const count = 7;
  const table = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 512, maxLength: 512 });
  fc.assert(
    fc.property(table, (values) => {
      const scores = new Scores(count, (a, b, c) => values[64 * a + 8 * b + c]);
      const { order, margin } = climb(scores, [...Array(count).keys()]);
      expect(order.toSorted()).toEqual([...Array(count).keys()]);
      for (let i = 0; i < count; i++) {
        for (let j = 0; j < i; j++) {
          expect(scores.of(order.with(i, order[j]).with(j, order[i]))).toBeLessThanOrEqual(scores.of(order) - margin);
        }
      }
    }),
  );
});
