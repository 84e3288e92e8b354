import { describe, expect, it } from 'vitest';
import { LiveTrack, LiveTrail, trailOf, uncalibratedAntenna } from '../src';
import { across, BOUNDS_M, CORNERS, START_US, secondsOf, through } from './support';

const antennas = CORNERS.map(({ positionM }) => uncalibratedAntenna(positionM));
const floor = { tagLevelDb: 15, boundsM: BOUNDS_M };
const gates = [
  {
    name: 'Door',
    lineM: [
      [2.5, 1],
      [2.5, 3],
    ],
  },
];
const trail = (lists) =>
  trailOf(
    lists.map((reads, i) => ({ reader: 'dock', antenna: antennas[i], sign: 1, reads })),
    floor,
    gates,
  );
const walk =
  (xAt, yM = 2) =>
  (timeS) => [xAt(timeS), yM];
const missM = (point, path) =>
  Math.hypot(...path(secondsOf(point)).map((trueM, axis) => point.positionM[axis] - trueM));
const directions = ({ crossings }) => crossings.map(({ direction }) => direction);

describe('a trail', () => {
  const eastward = walk(through([1, 1], [7, 4]));

  it('follows dense reads closely, with no calibration and no start', () => {
    const { points, crossings } = trail(across(eastward, 8));
    expect(points.length).toBeGreaterThan(12);
    for (const point of points) expect(missM(point, eastward)).toBeLessThan(Math.min(0.3, point.radius95M));
    expect([points[0].moving, points[6].moving]).toEqual([false, true]);
    expect(crossings).toMatchObject([{ gate: 'Door', direction: 'left-to-right' }]);
    expect(Math.abs(secondsOf(crossings[0]) - 4)).toBeLessThan(0.4);
  });

  it('follows sparse reads that have no frequency', () => {
    const westward = walk(through([0, 4.3], [9, 0.7]));
    const found = trail(
      across(westward, 9, { readsPerS: 5 }).map((reads) => reads.map((read) => ({ ...read, frequencyMhz: null }))),
    );
    for (const point of found.points) expect(missM(point, westward)).toBeLessThan(point.radius95M);
    expect(directions(found)).toEqual(['right-to-left']);
  });

  it('does not take a brief look at a still tag, without phase, for a move', () => {
    const moved = Array.from({ length: 10 }, (_, seed) =>
      trail(
        across(() => [1 + 0.3 * seed, 2], 3, { seed, readsPerS: 2 }).map((reads) =>
          reads.map((read) => ({ ...read, phaseRad: null })),
        ),
      ).points.some(({ moving }) => moving),
    );
    expect(moved).not.toContain(true);
  });

  it('needs two antennas', () => {
    expect(trail(across(eastward, 3).slice(0, 1)).points).toEqual([]);
  });
});

describe('a gate', () => {
  const cases = [
    ['lies on it', walk(() => 2.5), []],
    ['is jiggled on it', walk((timeS) => 2.5 + 0.12 * Math.sin(2 * timeS)), []],
    ['turns back on it', walk(through([1, 1], [5, 2.6], [9, 1])), []],
    ['goes round its end', walk(through([1, 1], [9, 4]), 4), []],
    ['goes through and comes back', walk(through([0, 1.2], [5, 3.8], [10, 1.2])), ['left-to-right', 'right-to-left']],
  ];

  it.each(cases)('tells the past of a tag that %s', (_, path, expected) => {
    expect(directions(trail(across(path, 10, { readsPerS: 20 })))).toEqual(expected);
  });

  function followed(lists, live, fromS, toS) {
    const [tracks, crossings] = [lists.map(() => new LiveTrack(1)), []];
    for (let fromUs = START_US + 1e6 * fromS; fromUs < START_US + 1e6 * toS; fromUs += 4e5) {
      const heard = lists.map((all, i) => {
        const reads = all.filter(({ timeUs }) => timeUs >= fromUs && timeUs < fromUs + 4e5);
        if (reads.length > 0) tracks[i].add(reads);
        return { reader: 'dock', antenna: antennas[i], sign: 1, fixes: tracks[i].fixes };
      });
      crossings.push(...live.update(heard, floor, gates, false).crossings);
    }
    return directions({ crossings });
  }

  it.each(cases)('tells live, and once, of a tag that %s', (_, path, expected) => {
    expect(followed(across(path, 13, { readsPerS: 20 }), new LiveTrail(), 0, 13)).toEqual(expected);
  });

  it('remembers where a tag came from while it waits in the gate and is not followed', () => {
    const lists = across(walk(through([0, 0.8], [4, 2.5], [22, 2.5], [26, 4.2])), 27, { readsPerS: 20 });
    const live = new LiveTrail();
    expect(followed(lists, live, 0, 7)).toEqual([]);
    expect(followed(lists, live.parked(), 19, 27)).toEqual(['left-to-right']);
  });
});
