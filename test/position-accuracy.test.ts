import { CLUTTER } from '@tagrange/simulator';
import { expect, it } from 'vitest';
import { echoRoomCases } from '../bench/position/echo-rooms';
import { scorePositions } from '../bench/position/score';

it('places tags in a simulated office within half a metre, inside their regions', () => {
  const score = scorePositions(echoRoomCases(1, CLUTTER.office, 60));
  expect(score.medianM).toBeLessThan(0.5);
  expect(score.inRegion).toBeGreaterThan(0.85);
  expect(score.inCircle).toBeGreaterThan(0.85);
  expect(score.medianRadiusM).toBeLessThan(1.5);
});
