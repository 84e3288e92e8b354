/** Real walks without a hop table, and real still tags, in a room that is calibrated on nine spots. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Place, Read, Track, Trail } from '@tagrange/contract';
import { openRecording } from '@tagrange/readers';
import { trackOf } from '@tagrange/tracking';
import { csvFile } from '../../test/support/feed';
import { DATA } from '../accuracy/recordings';
import { percentile } from '../service/usage';
import { mean, percent, type Run, siteWith } from './site';

const SIDE_M = 4.572;
export const CORNERS_M = [
  [0, 0],
  [0, SIDE_M],
  [SIDE_M, SIDE_M],
  [SIDE_M, 0],
];
const APART_US = 600e6;

type Gate = { name: string; lineM: Place[] };

async function readsIn(path: string): Promise<Read[]> {
  const all: Read[] = [];
  for await (const { reads } of (await openRecording(join(DATA, path))).batches()) all.push(...reads);
  return all;
}

async function calibratedRoom(gates: readonly Gate[]): Promise<Run> {
  const antennas = CORNERS_M.map((positionM, i) => ({ port: i + 1, positionM }));
  const run = siteWith({
    readers: [{ name: 'room', antennas }],
    room: { boundsM: [CORNERS_M[0], CORNERS_M[2]] },
    gates,
  });
  await run('import', join(DATA, 'room/nine.csv'));
  await run('refit');
  return run;
}

/** The part of the trails that falls within a log. Logs that were recorded under 30 s apart share a run. */
function during(log: readonly Read[], trails: readonly Trail[]): Pick<Trail, 'points' | 'crossings'> {
  const timesMs = log.map(({ timeUs }) => Math.floor(timeUs / 1000));
  const [fromMs, toMs] = [Math.min(...timesMs), Math.max(...timesMs)];
  const isWithin = ({ time }: { time: string }): boolean => Date.parse(time) >= fromMs && Date.parse(time) <= toMs;
  return {
    points: trails.flatMap(({ points }) => points).filter(isWithin),
    crossings: trails.flatMap(({ crossings }) => crossings).filter(isWithin),
  };
}

/** For each antenna that a walk starts or ends beside, whether its reads alone tell which. */
async function passagesOf([file, , ...ends]: readonly string[]): Promise<boolean[]> {
  const reads = (await readsIn(`walks/${file}`)).sort((a, b) => a.timeUs - b.timeUs);
  return (['went-away', 'approached'] as const).flatMap((expected, end) => {
    const [xM, yM] = ends.slice(2 * end).map(Number);
    const port = 1 + CORNERS_M.findIndex(([x, y]) => Math.hypot(x - xM, y - yM) < 1);
    const own = reads.filter(({ antenna }) => antenna === port);
    return own.length > 0 ? trackOf(own, null).passage === expected : [];
  });
}

export async function walks(): Promise<{ headed: number; missM: number; crossed: number; passages: number }> {
  const rows = readFileSync(join(DATA, 'walks/truth.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(','));
  const lines = rows.map((row) => {
    const [xM, yM, toX, toY] = row.slice(2).map(Number);
    const lengthM = Math.hypot(toX - xM, toY - yM);
    return { xM, yM, ux: (toX - xM) / lengthM, uy: (toY - yM) / lengthM, name: row.slice(2).join() };
  });
  const halfM = SIDE_M / 2;
  const gates = [...new Map(lines.map((line) => [line.name, line])).values()].map(
    ({ name, ux, uy }): Gate => ({
      name,
      lineM: [1, -1].map((side) => [halfM * (1 + side * uy), halfM * (1 - side * ux)]),
    }),
  );
  const run = await calibratedRoom(gates);
  await run('import', ...rows.map(([file]) => join(DATA, 'walks', file)));
  const all = await run<Trail[]>('trail');
  const trails = await Promise.all(rows.map(async ([file]) => during(await readsIn(`walks/${file}`), all)));
  const scores = trails.map(({ points, crossings }, i) => {
    const { xM, yM, ux, uy, name } = lines[i];
    const [acrossX, acrossY] = [0, 1].map(
      (axis) => points[points.length - 1].positionM[axis] - points[0].positionM[axis],
    );
    const own = crossings.filter(({ gate }) => gate === name);
    return {
      isHeaded: (acrossX * ux + acrossY * uy) / Math.hypot(acrossX, acrossY) >= Math.SQRT1_2,
      missM: percentile(
        points.map(({ positionM: [x, y] }) => Math.abs((x - xM) * uy - (y - yM) * ux)),
        0.5,
      ),
      isCrossed: own.length === 1 && own[0].direction === 'left-to-right',
      isWrong: own.some(({ direction }) => direction !== 'left-to-right'),
    };
  });
  const count = (key: 'isHeaded' | 'isCrossed' | 'isWrong'): string =>
    `${scores.filter((score) => score[key]).length} (${percent(scores.map((score) => score[key]))})`;
  console.log(`Of ${scores.length} walks, heading within 45°: ${count('isHeaded')}`);
  const missM = percentile(
    scores.map((score) => score.missM),
    0.5,
  );
  console.log(`  median from the line: ${missM.toFixed(2)} m`);
  console.log(`  gate crossed once, the right way: ${count('isCrossed')}; the wrong way: ${count('isWrong')}`);
  const passages = (await Promise.all(rows.map(passagesOf))).flat();
  console.log(
    `  one antenna alone, at an end of the walk, gave the right passage on ${passages.filter(Boolean).length} of ${passages.length}`,
  );
  const share = (key: 'isHeaded' | 'isCrossed'): number => mean(scores.map((score) => Number(score[key])));
  return { headed: share('isHeaded'), missM, crossed: share('isCrossed'), passages: mean(passages.map(Number)) };
}

export async function stillLogs(): Promise<{ farCrossings: number; covered: number }> {
  const bySpot = new Map<string, Read[]>();
  for (const read of [...(await readsIn('room/others.csv')), ...(await readsIn('room/nine.csv'))]) {
    bySpot.get(String(read.placeM))?.push(read) ?? bySpot.set(String(read.placeM), [read]);
  }
  const logs = [...bySpot.values()];
  const gates = Array.from({ length: 17 }, (_, i) => (i + 1) / 4).flatMap((atM): Gate[] => [
    {
      name: `0 ${atM}`,
      lineM: [
        [atM, 0],
        [atM, SIDE_M],
      ],
    },
    {
      name: `1 ${atM}`,
      lineM: [
        [0, atM],
        [SIDE_M, atM],
      ],
    },
  ]);
  const run = await calibratedRoom(gates);
  const unmeasured = logs.flatMap((reads, i) =>
    reads.map(({ placeM: _, ...read }) => ({
      ...read,
      timeUs: 1.75e15 + i * APART_US + read.timeUs - reads[0].timeUs,
    })),
  );
  await run('import', csvFile(unmeasured));
  const trails = await run<Trail[]>('trail');
  if (trails.length !== logs.length) throw new Error(`${logs.length} logs gave ${trails.length} trails.`);
  const apartM = trails.flatMap(({ crossings }, i) =>
    crossings
      .map(({ gate }) => gate.split(' ').map(Number))
      .map(([axis, atM]) => Math.abs(Number(logs[i][0].placeM?.[axis]) - atM)),
  );
  const inside = trails.flatMap(({ points }, i) => {
    const [xM, yM] = logs[i][0].placeM ?? [];
    return points.map(({ positionM: [x, y], radius95M }) => Math.hypot(x - Number(xM), y - Number(yM)) <= radius95M);
  });
  console.log(
    `${logs.length} still logs and ${gates.length} gates: ${apartM.filter((m) => m >= 1).length} crossings of gates 1 m or more away, ${apartM.length} of any`,
  );
  console.log(
    `  ${trails.filter(({ points }) => points.some(({ moving }) => moving)).length} seemed to move; ${percent(inside)} of points held the truth`,
  );
  const tracks = await run<Track[]>('track');
  const passed = tracks.filter(({ passage }) => passage !== null && passage !== 'stayed');
  const shifted = tracks.filter(({ points }) =>
    points.some(({ displacementM }) => Math.abs(displacementM ?? 0) > 0.05),
  );
  console.log(
    `  of ${tracks.length} tracks, ${passed.length} named a passage, and ${shifted.length} strayed over 5 cm`,
  );
  return { farCrossings: apartM.filter((m) => m >= 1).length, covered: mean(inside.map(Number)) };
}
