/** Signals drawn straight from a law that is not quite the model's. No reads are simulated, so it is quick. */
import { Random } from '@tagrange/model/numerics';
import { fitRoom, Room, scoreTrials, trialOf } from '../src';

export const BOUNDS_M = [
  [0, 0],
  [8, 6],
];
const DAY_MS = 86_400_000;

/** The true antennas, which face the middle. */
export function antennasAt(heightM = 1) {
  return [
    { positionM: [0, 0, heightM], facingDeg: 37, cableM: 6, gainDb: -40 },
    { positionM: [8, 0, heightM], facingDeg: 143, cableM: 9.5, gainDb: -44 },
    { positionM: [8, 6, heightM], facingDeg: -143, cableM: 7, gainDb: -38 },
    { positionM: [0, 6, heightM], facingDeg: -37, cableM: 11, gainDb: -42 },
  ];
}

export function placed(antennas) {
  return antennas.map(({ positionM }, i) => ({ reader: 'dock', antenna: i + 1, positionM }));
}

function linkAt({ positionM: [x, y, heightM], facingDeg, cableM, gainDb }, antenna, placeM, tag, noise) {
  const echoes = new Random(Math.round(1e6 * (placeM[0] + 11 * placeM[1] + 101 * x + 1009 * y + facingDeg + 360)));
  const distanceM = Math.hypot(placeM[0] - x, placeM[1] - y, heightM);
  const offRad = Math.acos(Math.cos(Math.atan2(placeM[1] - y, placeM[0] - x) - (facingDeg * Math.PI) / 180));
  const sdM = 0.15 + 0.06 * distanceM;
  const slopeM = cableM + tag.slopeM + 1.05 * distanceM + 1.2 * sdM * echoes.normal() + 0.05 * noise.normal();
  const levelDb = gainDb + tag.levelDb - 30 * Math.log10(distanceM) - 7 * offRad ** 2 + 2.5 * echoes.normal();
  const signal = { slope: { sign: 1, distanceM: slopeM, sdM }, levelDb: levelDb + 0.15 * noise.normal(), looks: 50 };
  return { reader: 'dock', antenna, signal };
}

/** Tags at their true places. One seed always gives the same tags in the same places. */
export function tags(count, { seed = 1, antennas = antennasAt(), box = BOUNDS_M, day = 0, unlike = 1 } = {}) {
  const [random, noise] = [new Random(seed), new Random(1000 * seed + day + 1)];
  return Array.from({ length: count }, (_, i) => {
    const placeM = [0, 1].map((axis) => box[0][axis] + (box[1][axis] - box[0][axis]) * random.uniform());
    const tag = { slopeM: 0.3 * unlike * random.normal(), levelDb: 4 * unlike * random.normal() };
    const links = antennas.map((antenna, index) => linkAt(antenna, index + 1, placeM, tag, noise));
    return { epc: `${seed}-${i}`, kind: `${seed}-${i}`, timeMs: day * DAY_MS + 1000 * i, placeM, links };
  });
}

export const unmeasured = (stays) => stays.map(({ placeM: _, ...stay }) => stay);

export function fit(stays, antennas = placed(antennasAt())) {
  return fitRoom({ antennas, boundsM: BOUNDS_M, stays }, { selfCalibrate: stays.some(({ placeM }) => !placeM) });
}

export function score({ model }, spots) {
  const room = new Room(model);
  return scoreTrials(spots.map((spot) => trialOf(room, spot, spot.placeM, BOUNDS_M)));
}
