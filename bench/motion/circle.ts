/** One real lap of a circle, on one frequency and with no calibration. */
import { join } from 'node:path';
import type { Place, Track, TrackPoint, Trail } from '@tagrange/contract';
import { DATA } from '../accuracy/recordings';
import { percentile } from '../service/usage';
import { siteWith } from './site';

const ANTENNAS_M: Place[] = [
  [1.14, 0],
  [0, 0],
  [0, 1.14],
  [1.14, 1.14],
];
const [CENTRE_M, RADIUS_M] = [0.57, 0.54];
/**
 * The recording's notes have the phase fall with distance. But each antenna is loudest where its phase is lowest, and
 * antenna 0 is loudest at the start, so the phase rises, and the lap starts at the opposite corner.
 */
const READINGS: { label: string; startM: Place; slopeSign?: number }[] = [
  { label: 'the sign that the level shows', startM: [0.9597, 0.1803] },
  { label: "the sign and start in the recording's notes", startM: [0.1803, 0.9597], slopeSign: -1 },
];

function displacementAt(track: Track, timeMs: number): number {
  const points = track.points.filter(({ displacementM }) => displacementM !== null);
  const next = Math.max(
    1,
    points.findIndex(({ time }) => Date.parse(time) >= timeMs),
  );
  const [before, after] = [points[next - 1], points[next]];
  const share = (timeMs - Date.parse(before.time)) / (Date.parse(after.time) - Date.parse(before.time));
  const [fromM, toM] = [before, after].map(({ displacementM }) => displacementM ?? Number.NaN);
  return fromM + share * (toM - fromM);
}

/** The place that fits the four distances best, by descent from the last one. */
function placeFrom(guessM: Place, distancesM: readonly number[]): Place {
  let [xM, yM] = guessM;
  for (let step = 0; step < 200; step++) {
    const pulls = ANTENNAS_M.map(([x, y], i) => (distancesM[i] / Math.hypot(xM - x, yM - y) - 1) / 8);
    [xM, yM] = [xM, yM].map(
      (at, axis) => at + pulls.reduce((sum, pull, i) => sum + pull * (at - ANTENNAS_M[i][axis]), 0),
    );
  }
  return [xM, yM];
}

function medianMissM(places: readonly Place[]): number {
  const missesM = places.map(([xM, yM]) => Math.abs(Math.hypot(xM - CENTRE_M, yM - CENTRE_M) - RADIUS_M));
  return percentile(missesM, 0.5);
}

function tell(how: string, missM: number): void {
  console.log(`Circle, ${how}: a median of ${(100 * missM).toFixed(2)} cm from the circle`);
}

/** The median miss under each reading of the recording, and each antenna's last point. */
export async function circle(): Promise<{ missesM: number[]; ends: TrackPoint[] }> {
  const [missesM, ends]: [number[], TrackPoint[]] = [[], []];
  for (const { label, startM, slopeSign } of READINGS) {
    const antennas = ANTENNAS_M.map((positionM, port) => ({ port, positionM }));
    const run = siteWith({ readers: [{ name: 'default', slopeSign, antennas }] });
    await run('import', join(DATA, 'circle/lap.csv'));
    const tracks = (await run<Track[]>('track')).sort((a, b) => a.antenna - b.antenna);
    const startMs = Date.parse(tracks[0].points[0].time);
    const places = [startM];
    for (let timeMs = startMs + 100; timeMs < startMs + 18_500; timeMs += 100) {
      const distancesM = ANTENNAS_M.map(
        ([x, y], i) => Math.hypot(startM[0] - x, startM[1] - y) + displacementAt(tracks[i], timeMs),
      );
      places.push(placeFrom(places[places.length - 1], distancesM));
    }
    missesM.push(medianMissM(places));
    tell(`from the tracks and the start, with ${label}`, medianMissM(places));
    if (slopeSign) continue;
    ends.push(...tracks.map(({ points }) => points[points.length - 1]));
    const closures = ends.map(({ displacementM, losses }) => `${displacementM} m (losses: ${losses})`);
    console.log(`  each antenna's displacement after the whole lap: ${closures.join(', ')}`);
    const [{ points }] = await run<Trail[]>('trail');
    tell('from the trail, with no start given', medianMissM(points.map(({ positionM }) => positionM)));
  }
  return { missesM, ends };
}
