/** Semi-synthetic trips. The calibration has every third distance of data/path, and the trips are made of the others. */
import type { Estimate, Read, Track, TrackPoint } from '@tagrange/contract';
import type { MeasuredScan, ScanRead } from '@tagrange/ranging';
import { trackOf } from '@tagrange/tracking';
import { csvFile } from '../../test/support/feed';
import { type Line, lineOf, readsAlong, START_US, type Trip, tripBetween } from './semi-synthetic';
import { mean, percent, type Run, siteWith } from './site';

const LEGS_M = [
  [0.3, 1.45],
  [2.2, 0.6],
  [1.4, 0.2],
  [0.5, 0.8],
  [1.2, 0.9],
  [1, 2.3],
  [0.7, 1.3],
  [1.9, 1.5],
];
const TRIPS_APART_US = 600e6;
/** Half a turn is 8 cm, and echoes alone move the displacement by up to 4. */
const SLIP_M = 0.06;

function recorded(epc: string, reads: readonly ScanRead[], distanceM: number | null, laterUs = 0): Read[] {
  return reads.map((read) => ({ ...read, epc, reader: 'path', antenna: 1, distanceM, timeUs: read.timeUs + laterUs }));
}

async function calibrated(scans: readonly MeasuredScan[]): Promise<Run> {
  const run = siteWith({});
  await run('import', csvFile(scans.flatMap(({ epc, reads, distanceM }) => recorded(epc, reads, distanceM))));
  await run('refit');
  return run;
}

function secondsOf({ time }: TrackPoint, laterUs = 0): number {
  return (1000 * Date.parse(time) - START_US - laterUs) / 1e6;
}

function speedAt(trip: Trip, timeS: number): number {
  return (trip.distanceAt(timeS + 0.001) - trip.distanceAt(timeS - 0.001)) / 0.002;
}

/** Each group's mean scores, and those of `all`. */
export async function accuracy(scans: readonly MeasuredScan[]): Promise<Record<string, Record<string, number>>> {
  const run = await calibrated(scans.filter((_, i) => i % 3 === 0));
  const line = lineOf(scans.filter((_, i) => i % 3 !== 0));
  const cases = [0, 5].flatMap((restS) =>
    [0.05, 0.2, 0.5, 1].flatMap((speedMps) =>
      LEGS_M.map(([fromM, toM]) => ({ restS, speedMps, trip: tripBetween(fromM, toM, speedMps, restS) })),
    ),
  );
  const reads = cases.flatMap(({ trip }, seed) =>
    recorded(scans[0].epc, readsAlong(line, trip, { seed, readsPerS: 40 }), null, seed * TRIPS_APART_US),
  );
  await run('import', csvFile(reads));
  const tracks = await run<Track[]>('track');
  const rows = cases.map(({ trip, restS, speedMps }, i) => {
    const points = tracks[i].points.map((point) => ({ ...point, timeS: secondsOf(point, i * TRIPS_APART_US) }));
    const moving = points
      .filter(({ timeS }) => speedAt(trip, timeS) !== 0)
      .map((point) => ({ ...point, trueM: trip.distanceAt(point.timeS) }));
    const held = moving.filter(({ displacementM }) => displacementM !== null);
    return {
      group: `${speedMps} m/s, ${restS} s at rest`,
      held: held.length / moving.length,
      'displacement m': mean(
        held.map(({ displacementM, trueM }) => Math.abs(Number(displacementM) - trueM + trip.distanceAt(0))),
      ),
      'speed m/s': mean(held.map(({ velocityMps, timeS }) => Math.abs(Number(velocityMps) - speedAt(trip, timeS)))),
      'distance m': mean(moving.map(({ distanceM, trueM }) => Math.abs(Number(distanceM) - trueM))),
      covered: mean(
        moving.map(({ intervalM, trueM }) => Number(intervalM && intervalM[0] <= trueM && trueM <= intervalM[1])),
      ),
      'width m': mean(moving.map(({ intervalM }) => Number(intervalM && intervalM[1] - intervalM[0]))),
    };
  });
  const groups = [...new Set(rows.map(({ group }) => group)), 'all'].map((name) => {
    const some = rows.filter(({ group }) => name === 'all' || group === name);
    const keys = ['held', 'displacement m', 'speed m/s', 'distance m', 'covered', 'width m'] as const;
    return [name, Object.fromEntries(keys.map((key) => [key, Number(mean(some.map((row) => row[key])).toFixed(3))]))];
  });
  console.log('Semi-synthetic trips at 40 reads a second: mean absolute errors while the tag moves');
  console.table(Object.fromEntries(groups));
  return Object.fromEntries(groups);
}

/** Two pushes of 10 cm with rests around them, and no calibration. Returns each push's error. */
export async function pushes(scans: readonly MeasuredScan[]): Promise<number[]> {
  const [run, line] = [siteWith({}), lineOf(scans)];
  const cases = [0.2, 0.5, 0.8, 1.1].flatMap((fromM) =>
    [0.05, 0.15, 0.4].map((speedMps) => {
      const push = tripBetween(0, 0.1, speedMps, 3);
      const distanceAt = (timeS: number): number =>
        fromM + push.distanceAt(timeS) + push.distanceAt(timeS - push.durationS);
      return { durationS: 2 * push.durationS, distanceAt };
    }),
  );
  const reads = cases.flatMap((trip, seed) =>
    recorded(scans[0].epc, readsAlong(line, trip, { seed, readsPerS: 40 }), null, seed * TRIPS_APART_US),
  );
  await run('import', csvFile(reads));
  const errorsM = (await run<Track[]>('track')).flatMap(({ points }, i) => {
    const between = points.find((point) => secondsOf(point, i * TRIPS_APART_US) > cases[i].durationS / 2);
    const [firstM, bothM] = [between, points.at(-1)].map((point) => point?.displacementM ?? Number.NaN);
    return [firstM, bothM - firstM].map((pushM) => Math.abs(pushM - 0.1));
  });
  const [meanMm, worstMm] = [mean(errorsM), Math.max(...errorsM)].map((errorM) => (1000 * errorM).toFixed(1));
  console.log(
    `${errorsM.length} semi-synthetic pushes of 10 cm: a mean error of ${meanMm} mm, and ${worstMm} mm at worst`,
  );
  return errorsM;
}

/** The estimate after a move, beside the last scan's own. */
export async function afterMoves(scans: readonly MeasuredScan[]): Promise<void> {
  const run = await calibrated(scans.filter((_, i) => i % 3 === 0));
  const line = lineOf(scans.filter((_, i) => i % 3 !== 0));
  const [{ epc }] = scans;
  const trials: { trueM: number; own: Estimate; joined: Estimate }[] = [];
  for (const [seed, [fromM, trueM]] of [...LEGS_M, ...LEGS_M.map((leg) => leg.toReversed())].entries()) {
    const reads = readsAlong(line, tripBetween(fromM, trueM, 0.3, 25), { seed, readsPerS: 40 });
    await run('import', csvFile(recorded(epc, reads, null, seed * TRIPS_APART_US)));
    const [[joined], [own]] = [await run<Estimate[]>('distance'), await run<Estimate[]>('history', '--last', '1')];
    trials.push({ trueM, own, joined });
  }
  for (const key of ['own', 'joined'] as const) {
    const errorM = mean(trials.map((trial) => Math.abs(Number(trial[key].distanceM) - trial.trueM)));
    const intervals = trials.map((trial) => trial[key].intervalM ?? [0, 0]);
    const inside = percent(intervals.map(([lowM, highM], i) => lowM <= trials[i].trueM && trials[i].trueM <= highM));
    const widthM = mean(intervals.map(([lowM, highM]) => highM - lowM));
    const label = key === 'own' ? 'the last scan alone' : 'with the way there';
    console.log(
      `At rest after ${trials.length} trips, ${label}: ${errorM.toFixed(3)} m, ${inside} covered, ${widthM.toFixed(2)} m wide`,
    );
  }
}

/** The estimate just before a tag is put down, and soon after. */
export async function putDown(scans: readonly MeasuredScan[]): Promise<void> {
  const run = await calibrated(scans.filter((_, i) => i % 3 === 0));
  const line = lineOf(scans.filter((_, i) => i % 3 !== 0));
  const [{ epc }, restS] = [scans[0], 5];
  const legsM = [...LEGS_M, ...LEGS_M.map((leg) => leg.toReversed())];
  for (const [round, afterS] of [-0.3, 3].entries()) {
    const trials: (Estimate & { trueM: number })[] = [];
    for (const [seed, [fromM, toM]] of legsM.entries()) {
      const trip = tripBetween(fromM, toM, 0.3, restS);
      const durationS = trip.durationS - restS + afterS;
      const reads = readsAlong(line, { ...trip, durationS }, { seed, readsPerS: 40 });
      await run('import', csvFile(recorded(epc, reads, null, (round * legsM.length + seed) * TRIPS_APART_US)));
      const [estimate] = await run<Estimate[]>('distance');
      trials.push({ ...estimate, trueM: trip.distanceAt(durationS) });
    }
    const ok = trials.filter(({ status }) => status === 'ok');
    const errorM = mean(ok.map(({ distanceM, trueM }) => Math.abs(Number(distanceM) - trueM)));
    const inside = ok.filter(({ intervalM, trueM }) => intervalM && intervalM[0] <= trueM && trueM <= intervalM[1]);
    const figures = ok.length > 0 ? `, ${errorM.toFixed(2)} m off, ${inside.length} covered` : '';
    console.log(`${afterS} s after the end of ${trials.length} trips: ${ok.length} are ok${figures}`);
  }
}

function outcomeOf(
  line: Line,
  trip: Trip,
  seed: number,
  readsPerS: number,
  flipRate: number,
): 'held' | 'lost' | 'slipped' {
  const { points } = trackOf(readsAlong(line, trip, { seed, readsPerS, flipRate }), null);
  const errors = new Map<number, number[]>();
  for (const point of points) {
    if (point.displacementM === null) continue;
    errors.set(point.losses, [
      ...(errors.get(point.losses) ?? []),
      point.displacementM - trip.distanceAt(secondsOf(point)),
    ]);
  }
  if ([...errors.values()].some((some) => Math.max(...some) - Math.min(...some) > SLIP_M)) return 'slipped';
  const moving = points.filter((point) => speedAt(trip, secondsOf(point)) !== 0);
  return moving.length > 0 && moving.every(({ displacementM }) => displacementM !== null) ? 'held' : 'lost';
}

export function limits(scans: readonly MeasuredScan[]): void {
  const line = lineOf(scans);
  const legs = LEGS_M.filter(([fromM, toM]) => Math.abs(toM - fromM) > 1);
  for (const flipRate of [0, 0.5]) {
    const all: string[] = [];
    const rows = [5, 10, 20, 40, 80].map((readsPerS) => {
      const cells = [0.1, 0.25, 0.5, 1, 1.5, 2, 3].map((speedMps) => {
        const outcomes = [0, 1, 2, 3, 4].flatMap((round) =>
          legs.map(([fromM, toM], i) =>
            outcomeOf(line, tripBetween(fromM, toM, speedMps, 2), 10 * round + i, readsPerS, flipRate),
          ),
        );
        all.push(...outcomes);
        const slipped = outcomes.filter((outcome) => outcome === 'slipped').length;
        return [
          `${speedMps} m/s`,
          percent(outcomes.map((outcome) => outcome === 'held')) + (slipped ? ` (${slipped} slipped)` : ''),
        ];
      });
      return [`${readsPerS} reads/s`, Object.fromEntries(cells)];
    });
    console.log(`Trips held from end to end, of 20, with phase ${flipRate ? 'modulo π' : 'over a whole turn'}`);
    console.table(Object.fromEntries(rows));
    console.log(`${all.filter((outcome) => outcome === 'slipped').length} of ${all.length} slipped without saying so`);
  }
}
