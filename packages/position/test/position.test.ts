import { positionSchema } from '@tagrange/contract';
import { Random } from '@tagrange/model/numerics';
import { polygonContains } from 'd3-polygon';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { locate } from '../src';

const START_MS = Date.UTC(2026, 2, 1);
const CORNERS = [
  [0, 0],
  [8, 0],
  [8, 6],
  [0, 6],
];
const ROOM = [CORNERS[0], CORNERS[2]];
const OPEN = { zones: [] };

/** An estimate whose posterior is a mixture of equal normals. */
function heardAt(antennaM, modesM, sdM, { fromS = 0, toS = 20, ...more } = {}) {
  const startM = Math.max(0, Math.min(...modesM) - 5 * sdM);
  const stepM = (Math.max(...modesM) + 5 * sdM - startM) / 300;
  const heights = Array.from({ length: 300 }, (_, i) =>
    modesM.reduce((sum, modeM) => sum + Math.exp(-0.5 * ((startM + i * stepM - modeM) / sdM) ** 2), 0),
  );
  const total = heights.reduce((a, b) => a + b);
  const [start, end] = [fromS, toS].map((s) => new Date(START_MS + 1000 * s).toISOString());
  const estimate = { epc: 'AB', reader: 'dock', antenna: 1, start, end, status: 'ok', stale: false, ...more };
  const posterior = { startM, stepM, mass: heights.map((height) => height / total) };
  return { antennaM, posterior, arrivalMs: START_MS + 4e6, estimate: { distanceM: modesM[0], ...estimate } };
}

const slantM = ([x, y, heightM = 0], tag) => Math.hypot(x - tag[0], y - tag[1], heightM);
const exact = (antennas, tag, sdM = 0.2, more = {}) => antennas.map((at) => heardAt(at, [slantM(at, tag)], sdM, more));
const inRegion = ({ regionM }, tag) => regionM.filter((outline) => polygonContains(outline, tag)).length % 2 === 1;

describe('locate', () => {
  it.each([0.005, 0.05, 0.3])('finds a tag from four distances good to %f m', (sdM) => {
    const position = locate(exact(CORNERS, [2.5, 4], sdM), OPEN);
    expect(position.status).toBe('ok');
    expect(slantM(position.positionM, [2.5, 4])).toBeLessThan(0.01 + sdM / 10);
    expect(position.radius95M).toBeLessThan(0.1 + 2.2 * sdM);
    expect(inRegion(position, [2.5, 4])).toBe(true);
  });

  it("allows for the antennas' height", () => {
    const raised = CORNERS.map(([x, y]) => [x, y, 3]);
    expect(slantM(locate(exact(raised, [1, 1], 0.05), OPEN).positionM, [1, 1])).toBeLessThan(0.03);
  });

  it("uses a posterior's second mode when the other antennas point to it", () => {
    const heard = exact(CORNERS, [2.5, 4]);
    heard[0] = heardAt(CORNERS[0], [2, slantM(CORNERS[0], [2.5, 4])], 0.2);
    const position = locate(heard, OPEN);
    expect(slantM(position.positionM, [2.5, 4])).toBeLessThan(0.05);
    expect(position.antennas.some(({ disagrees }) => disagrees)).toBe(false);
  });

  it('outvotes and names a wrong antenna', () => {
    const heard = exact(CORNERS, [2.5, 4]);
    heard[1] = heardAt(CORNERS[1], [10], 0.2);
    const position = locate(heard, { ...OPEN, boundsM: ROOM });
    expect(slantM(position.positionM, [2.5, 4])).toBeLessThan(0.05);
    expect(position.antennas.map(({ disagrees }) => disagrees)).toEqual([false, true, false, false]);
  });

  it.each([
    ['two antennas', CORNERS.slice(0, 2), 0.2],
    ['two vague antennas', CORNERS.slice(0, 2), 0.7],
    ['three in a line', [...CORNERS.slice(0, 2), [3, 0]], 0.01],
  ])('gives both mirror images for %s, unless the bounds settle it', (_, antennas, sdM) => {
    const heard = exact(antennas, [3, 3], sdM);
    const open = locate(heard, OPEN);
    expect(open.status).toBe('ambiguous');
    const [below, above] = open.solutions.toSorted((a, b) => a.positionM[1] - b.positionM[1]);
    expect(slantM(below.positionM, [3, -3])).toBeLessThan(0.05 + sdM / 2);
    expect(slantM(above.positionM, [3, 3])).toBeLessThan(0.05 + sdM / 2);
    expect(above.probability).toBeCloseTo(0.5, 1);
    expect(open.radius95M).toBeGreaterThan(6);

    const walled = locate(heard, { ...OPEN, boundsM: ROOM });
    expect(walled.status).toBe('ok');
    expect(slantM(walled.positionM, [3, 3])).toBeLessThan(0.05 + sdM / 2);
  });

  it('gives a ring along the floor for one antenna', () => {
    const position = locate([heardAt([1, 2, 3], [5], 0.2)], OPEN);
    expect(position).toMatchObject({ status: 'too-few-antennas', positionM: null, ring: { radiusM: 4 } });
    const inside = [1, 4.2, 5, 5.8].map((x) => inRegion(position, [x, 2]));
    expect(inside).toEqual([false, false, true, false]);
  });

  it('refuses two distances that cannot meet', () => {
    const position = locate([heardAt(CORNERS[0], [1], 0.1), heardAt(CORNERS[1], [2], 0.1)], OPEN);
    expect(position).toMatchObject({ status: 'too-few-antennas', reason: expect.stringContaining('do not meet') });
  });

  it('says which antenna lacks a position', () => {
    expect(locate([heardAt(undefined, [2], 0.1)], OPEN).reason).toContain('Give dock antenna 1 a positionM');
  });

  it('leaves out scans from before the tag moved, and those of a reader whose clock runs ahead', () => {
    const before = exact(CORNERS.slice(3), [7, 1], 0.2, { toS: 50 });
    const after = exact(CORNERS.slice(0, 3), [2, 4], 0.2, { fromS: 55, toS: 75 });
    const ahead = exact([[4, 6]], [2, 4], 0.2, { reader: 'gate', fromS: 20_000, toS: 20_020 });
    const position = locate([...before, ...after, ...ahead], OPEN);
    expect(position.antennas).toHaveLength(3);
    expect(position.time).toBe(after[0].estimate.end);
    expect(locate([...before, after[0]], OPEN).reason).toContain('another time');
  });

  it('shares the probability among zones', () => {
    const strip = (name, left, right) => ({ name, polygonM: CORNERS.map(([x, y]) => [x ? right : left, y]) });
    const zones = [strip('west', 0, 4), strip('east', 4, 8), strip('yard', 20, 30)];
    const probabilities = (tag) => locate(exact(CORNERS, tag), { zones }).zones;
    expect(probabilities([1, 3])).toEqual([{ name: 'west', probability: expect.closeTo(1, 2) }]);
    expect(probabilities([4, 3]).map(({ probability }) => probability)).toEqual(Array(2).fill(expect.closeTo(0.5, 1)));
  });

  it.each([2, 4])('holds the truth 95 times in 100 when %i ranges are honest', (count) => {
    const random = new Random(count);
    const held = { region: 0, circle: 0 };
    for (let trial = 0; trial < 500; trial++) {
      const tag = [8 * random.uniform(), 6 * random.uniform()];
      const heard = CORNERS.slice(0, count).map((at) => heardAt(at, [slantM(at, tag) + 0.4 * random.normal()], 0.4));
      const position = locate(heard, { ...OPEN, boundsM: ROOM });
      held.region += Number(inRegion(position, tag));
      held.circle += Number(position.positionM !== null && slantM(position.positionM, tag) <= position.radius95M);
    }
    for (const times of Object.values(held)) {
      expect(times / 500).toBeGreaterThan(0.92);
      expect(times / 500).toBeLessThan(0.98);
    }
  });

  it('gives a well-formed answer for any antennas, distances and room', () => {
    const metres = (min, max) => fc.double({ min, max, noNaN: true });
    const antenna = fc.tuple(metres(-50, 50), metres(-50, 50), metres(-2, 10));
    const heard = fc.tuple(antenna, metres(0, 30), metres(0.001, 4));
    fc.assert(
      fc.property(fc.array(heard, { minLength: 1, maxLength: 8 }), fc.boolean(), (ranges, walled) => {
        const all = ranges.map(([at, distanceM, sdM]) => heardAt(at, [distanceM], sdM));
        const position = positionSchema.parse(locate(all, { ...OPEN, boundsM: walled ? ROOM : undefined }));
        expect(position.positionM === null).toBe(position.status === 'too-few-antennas');
        expect(position.regionM.length).toBeGreaterThan(0);
      }),
    );
  });
});
