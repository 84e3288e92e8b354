import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluateRoom, fitRoom, judgeRoom } from '../src';
import { antennasAt, BOUNDS_M, fit, placed, score, tags, unmeasured } from './made-up-room';

const SPOTS = tags(9, { unlike: 0 }).map((spot) => ({ ...spot, epc: 'CA', kind: 'CA' }));
const ABOUT = tags(40, { seed: 2 });
const STRANGERS = tags(100, { seed: 3 });
const CORNER_M = [
  [0.5, 0.5],
  [2.5, 2],
];

const withSignals = (stays, change) =>
  stays.map((stay) => ({ ...stay, links: stay.links.map((link) => ({ ...link, signal: change(link.signal) })) }));
const survey = (stays) => ({ antennas: placed(antennasAt()), boundsM: BOUNDS_M, stays });

function expectGood(fitted, scored = STRANGERS, medianM = 0.55) {
  const found = score(fitted, scored);
  expect(found.unplaced).toBe(0);
  expect(found.medianM).toBeLessThan(medianM);
  expect(found.coverage95).toBeGreaterThanOrEqual(0.9);
  return found;
}

describe('a room that is fitted to spots', () => {
  it('places unlike tags that it never saw, and more surely with more spots', () => {
    const nine = expectGood(fit(SPOTS));
    const one = expectGood(fit(SPOTS.slice(0, 1)), STRANGERS, 1);
    expect(nine.medianRadiusM).toBeLessThan(Math.min(1.3, 0.8 * one.medianRadiusM));
    expect(fit(SPOTS).report).toMatchObject({ spots: 9, stays: 0, spread: null, warnings: [] });
  });

  it("takes out a tag's own offsets, which all antennas share", () => {
    const onMetal = withSignals(tags(100, { seed: 3, unlike: 0 }), ({ slope, levelDb, looks }) => ({
      slope: { ...slope, distanceM: slope.distanceM + 0.7 },
      levelDb: levelDb - 9,
      looks,
    }));
    expectGood(fit(SPOTS), onMetal);
  });

  it("allows for the antennas' height", () => {
    const antennas = antennasAt(3);
    const [spots, scored] = [tags(9, { antennas }), tags(100, { antennas, seed: 3 })];
    const told = expectGood(fit(spots, placed(antennas)), scored, 0.7);
    expect(score(fit(spots, placed(antennasAt(0))), scored).meanM).toBeGreaterThan(1.1 * told.meanM);
  });

  it('learns where an antenna faces, unless it is told', () => {
    const antennas = antennasAt().with(0, { ...antennasAt()[0], facingDeg: 5 });
    const spots = tags(30, { antennas, unlike: 0 });
    const [learned] = fit(spots).report.antennas;
    expect(learned.directionLearned).toBe(true);
    expect(Math.abs(learned.directionDeg - 5)).toBeLessThan(12);
    const told = placed(antennas).with(0, { ...placed(antennas)[0], directionDeg: 20 });
    expect(fit(spots, told).model.antennas[0].directionRad).toBeCloseTo(Math.PI / 9);
  });

  it.each([
    ['phase', (signal) => ({ ...signal, slope: null }), 1.2],
    ['RSSI', (signal) => ({ ...signal, levelDb: null }), 0.7],
  ])('places tags without %s, in wider regions', (_, without, medianM) => {
    const found = expectGood(fit(withSignals(SPOTS, without)), withSignals(STRANGERS, without), medianM);
    expect(found.medianRadiusM).toBeGreaterThan(score(fit(SPOTS), STRANGERS).medianRadiusM);
  });

  it('names a mistyped spot, and leaves it out', () => {
    const [x, y] = SPOTS[0].placeM;
    const fitted = fit(SPOTS.with(0, { ...SPOTS[0], placeM: [(x + 4) % 8, (y + 3) % 6] }));
    expect(fitted.report).toMatchObject({ spots: 8, warnings: [expect.stringContaining('The spot of CA')] });
    expectGood(fitted);
  });

  it('is scored on spots that it was not given', () => {
    const heldOut = evaluateRoom(survey(SPOTS), false);
    expect(heldOut.spots).toBe(9);
    expect(heldOut.meanM).toBeGreaterThan(score(fit(SPOTS), SPOTS).meanM);
    expect(() => evaluateRoom(survey(SPOTS.slice(0, 1)), false)).toThrow('too few spots');
  });

  it('gives a finite model for any few spots', () => {
    const some = fc.array(fc.subarray([0, 1, 2, 3], { minLength: 1 }), { minLength: 1, maxLength: 6 });
    const property = fc.property(
      some,
      fc.integer({ min: 1, max: 1e6 }),
      fc.double({ min: -30, max: 30, noNaN: true }),
      (heardBy, seed, wild) => {
        const spots = tags(heardBy.length, { seed }).map((spot, i) => ({
          ...spot,
          links: heardBy[i].map((at) => spot.links[at]),
        }));
        spots[0].links[0].signal.slope.distanceM += wild;
        JSON.stringify(fit(spots).model, (_, value) => {
          if (typeof value === 'number') expect(Number.isFinite(value)).toBe(true);
          return value;
        });
      },
    );
    fc.assert(property, { numRuns: 40 });
  });
});

describe('a room that calibrates itself', () => {
  it("finds each antenna's cable from tags that nobody measured", () => {
    const fitted = fit(unmeasured(ABOUT));
    expect(fitted.report).toMatchObject({ spots: 0, stays: 40, spread: 'enough', warnings: [] });
    for (const [i, { cableM }] of antennasAt().entries()) {
      expect(Math.abs(fitted.report.antennas[i].slopeOffsetM - cableM)).toBeLessThan(0.6);
    }
    expectGood(fitted);
  });

  it.each([
    ['too-few', ABOUT.slice(0, 5), 'too few'],
    ['bunched', tags(30, { seed: 4, box: CORNER_M }), 'bunched'],
  ])('says so if the tags are %s, widens the regions, and is settled by spots', (spread, about, words) => {
    const fitted = fit(unmeasured(about));
    expect(fitted.report).toMatchObject({ spread, warnings: [expect.stringMatching(`${words}.*record spots`)] });
    const alone = expectGood(fitted, [...about, ...STRANGERS], 2);
    const helped = fit([...SPOTS.slice(0, 4), ...unmeasured(about)]);
    expect(helped.report.warnings).toEqual([]);
    expect(expectGood(helped, STRANGERS, 0.65).medianRadiusM).toBeLessThan(alone.medianRadiusM);
  });

  it('grows no surer from hearing the same tags in the same places night after night', () => {
    const nights = [0, 1, 2, 3, 4].map((day) => unmeasured(tags(40, { seed: 2, day })));
    const fitted = fit(nights.flat());
    expect(fitted.report).toMatchObject({ stays: 40, warnings: [] });
    expect(fitted.model).toEqual(fit(nights[4]).model);
  });

  it('keeps the model in force when only a few tags are left', () => {
    const [inForce, left] = [fit(unmeasured(ABOUT)).model, unmeasured(tags(30, { seed: 4, box: CORNER_M }))];
    expect(judgeRoom(fit(left), inForce, survey(left)).reason).toContain('say much less');
    const others = unmeasured(tags(40, { seed: 5 }));
    expect(judgeRoom(fit(others), inForce, survey(others))).toMatchObject({ reason: null, report: { warnings: [] } });
  });

  it('refuses when no tag was heard twice', () => {
    const lonely = unmeasured(ABOUT).map((stay) => ({ ...stay, links: stay.links.slice(0, 1) }));
    expect(() => fitRoom(survey(lonely), { selfCalibrate: true })).toThrow('two placed antennas');
  });
});

describe('a change of the equipment', () => {
  const changed = (change) => antennasAt().with(1, { ...antennasAt()[1], ...change });
  const cables = ({ report }) => report.antennas.map(({ cableChangeM }) => cableChangeM);
  const near = (value, within) => expect.toSatisfy((found) => Math.abs(found - value) < within);

  it('is measured closely by tags that stayed put, and taken out of the old spots', () => {
    const antennas = changed({ cableM: 10.5, gainDb: -45 });
    const stays = [...SPOTS, ...unmeasured([...ABOUT, ...tags(40, { seed: 2, day: 1, antennas })])];
    const fitted = fit(stays);
    expect(cables(fitted)).toEqual([null, near(1, 0.05), null, null]);
    expect(fitted.report.warnings).toEqual([expect.stringMatching(/1\.0 m farther from dock antenna 2.*corrected/)]);
    expectGood(fitted, tags(100, { seed: 3, antennas }));
  });

  it('is found from other tags too, and does not keep the new model out of force', () => {
    const antennas = changed({ cableM: 13.5 });
    const stays = [...SPOTS, ...unmeasured(tags(40, { seed: 5, day: 1, antennas }))];
    const fitted = fit(stays);
    expect(cables(fitted)).toEqual([null, near(4, 0.6), null, null]);
    expect(judgeRoom(fitted, fit(SPOTS).model, survey(stays)).reason).toBeNull();
    expectGood(fitted, tags(100, { seed: 3, antennas }));
  });

  it('is found from the model in force once the older reads have expired', () => {
    const stays = unmeasured(tags(40, { seed: 5, day: 1, antennas: changed({ cableM: 7.5 }) }));
    const judged = judgeRoom(fit(stays), fit(unmeasured(ABOUT)).model, survey(stays));
    expect(judged.reason).toBeNull();
    expect(cables(judged)).toEqual([null, near(-2, 0.6), null, null]);
  });

  it('is told from a moved antenna', () => {
    const antennas = changed({ positionM: [8, 2, 1] });
    const fitted = fit(unmeasured([...ABOUT, ...tags(40, { seed: 2, day: 1, antennas })]));
    expect(cables(fitted)).toEqual([null, null, null, null]);
    expect(fitted.report.warnings).toEqual([expect.stringContaining('dock antenna 2 was moved')]);
    expectGood(fitted, tags(100, { seed: 3, antennas }), 0.65);
  });

  it('is not made up when all the tags have been moved', () => {
    const moved = tags(40, { seed: 5, day: 1 }).map((stay, i) => ({ ...stay, epc: ABOUT[i].epc }));
    expect(fit(unmeasured([...ABOUT, ...moved])).report).toMatchObject({ stays: 80, warnings: [] });
  });

  it('names an antenna that the config has in the wrong place', () => {
    const antennas = changed({ positionM: [6, 0.5, 1] });
    const { report } = fit(tags(25, { antennas }));
    expect(report.antennas.map(({ seemsAtM }) => seemsAtM)).toEqual([null, [near(6, 0.7), near(0.5, 0.7)], null, null]);
    expect(report.warnings).toEqual([expect.stringContaining('correct its positionM')]);
  });

  it('is reported, but not corrected, on the word of one reference tag', () => {
    const [before] = tags(1, { seed: 6, day: 1 });
    const [now] = tags(1, { seed: 6, day: 2, antennas: changed({ cableM: 11 }) });
    const fitted = fitRoom(survey([...SPOTS, ...unmeasured([before]), now]));
    expect(cables(fitted)).toEqual([null, null, null, null]);
    expect(fitted.report.warnings).toEqual([expect.stringMatching(/6-0 has stayed put.*farther from dock antenna 2/)]);
  });
});
