import { beforeAll, describe, expect, it } from 'vitest';
import { siteFolder, spotsFile, studyByCommand } from '../bench/position/by-command';
import { REAL_ROOM, realSpots, withoutPhase } from '../bench/position/real-room';
import { type SimulatedRoom, simulatedRoom } from '../bench/position/simulated-rooms';
import { SIMULATED_STUDIES } from '../bench/position/studies';
import { scoreTrials } from '../packages/position/src';
import { tagrangeJson } from './support/command';
import { lacksRealData } from './support/needs';

describe.skipIf(lacksRealData())('the real room, through the command', () => {
  const recordings = async () => [await realSpots('nine.csv'), await realSpots('others.csv')];

  it('is calibrated by nine spots', async () => {
    const [nine, others] = await recordings();
    const score = scoreTrials((await studyByCommand(REAL_ROOM, nine, others, false)).trials);
    expect(score.spots).toBe(27);
    expect(score.medianM).toBeLessThanOrEqual(0.45);
    expect(score.meanM).toBeLessThanOrEqual(0.6);
    expect(score.coverage95).toBeGreaterThanOrEqual(0.9);
    expect(score.medianRadiusM).toBeLessThanOrEqual(1.4);
  });

  it('calibrates itself, and its still tags are not moving', async () => {
    const { trials, warnings, estimates } = await studyByCommand(REAL_ROOM, [], (await recordings()).flat(), true);
    const score = scoreTrials(trials);
    expect([score.spots, warnings]).toEqual([36, []]);
    expect(score.medianM).toBeLessThanOrEqual(0.55);
    expect(score.meanM).toBeLessThanOrEqual(0.7);
    expect(score.coverage95).toBeGreaterThanOrEqual(0.9);
    expect(estimates).toHaveLength(143);
    expect(estimates.filter(({ status }) => status === 'moving').length).toBeLessThanOrEqual(0.02 * 143);
  });

  it('gives honest positions without phase', async () => {
    const [nine, others] = (await recordings()).map((spots) => spots.map(withoutPhase));
    const score = scoreTrials((await studyByCommand(REAL_ROOM, nine, others, false)).trials);
    expect(score.spots).toBe(27);
    expect(score.medianM).toBeLessThan(0.9);
    expect(score.coverage95).toBeGreaterThanOrEqual(0.9);
  });

  it('is evaluated with no refit', async () => {
    const cwd = siteFolder(REAL_ROOM, false);
    await tagrangeJson(['import', spotsFile((await realSpots('nine.csv')).flatMap(({ reads }) => reads))], { cwd });
    const score = await tagrangeJson(['evaluate', '--positions'], { cwd });
    expect(score).toMatchObject({ spots: 9, coverage95: expect.any(Number), medianRadiusM: expect.any(Number) });
    expect(Math.max(score.medianM, score.meanM)).toBeLessThan(0.6);
    expect(await tagrangeJson(['calibrations', '--room'], { cwd })).toEqual([]);
  });
});

describe('simulated rooms of three to eight antennas, with unlike tags', () => {
  let rooms: SimulatedRoom[];
  beforeAll(() => {
    rooms = [1, 2, 5, 6].map((seed) => simulatedRoom(seed, { spread: 40, bunched: 25, later: 0 }));
  }, 600_000);
  const scoreOf = (...studies) =>
    scoreTrials(studies.flatMap((name) => rooms.flatMap((room) => SIMULATED_STUDIES[name](room).trials)));

  it('cover 92 to 98%, even with a misplaced antenna', () => {
    const { coverage95, medianM } = scoreOf('No spot, and one antenna misplaced', 'Nine spots');
    expect(coverage95).toBeGreaterThanOrEqual(0.92);
    expect(coverage95).toBeLessThanOrEqual(0.98);
    expect(medianM).toBeLessThan(0.6);
  });

  // A bunch's tags all err together, so four rooms cannot show the upper limit. The benchmark's 18 do.
  it('cover at least 92% when the tags are bunched', () => {
    const { coverage95, medianRadiusM } = scoreOf('No spot, and bunched tags');
    expect(coverage95).toBeGreaterThanOrEqual(0.92);
    expect(medianRadiusM).toBeLessThan(3);
  });
});
