import { locate } from '@tagrange/position';
import { polygonContains } from 'd3-polygon';
import { type Case, slantM } from './room';

export interface PositionScore {
  tags: number;
  rangingMaeM: number;
  /** A tag with no position counts as infinitely wrong, and as outside its circle. */
  medianM: number;
  worstTenthM: number;
  inRegion: number;
  inCircle: number;
  medianRadiusM: number;
  ok: number;
  cpuMs: number;
}

const mean = (values: (number | boolean)[]): number =>
  values.reduce((sum: number, value) => sum + Number(value), 0) / values.length;
const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];

export function scorePositions(cases: Case[]): PositionScore {
  const before = process.cpuUsage();
  const found = cases.map(({ room, heard }) => locate(heard, { boundsM: room.boundsM, zones: [] }));
  const cpuMs = process.cpuUsage(before).user / 1000 / cases.length;
  const errorsM = found.map(({ positionM }, i) => (positionM ? slantM(positionM, cases[i].truthM) : Infinity));
  const rangingErrorsM = cases.flatMap(({ heard, truthM }) =>
    heard.flatMap(({ estimate: { distanceM }, antennaM }) =>
      distanceM === null || !antennaM ? [] : Math.abs(distanceM - slantM(antennaM, truthM)),
    ),
  );
  return {
    tags: cases.length,
    rangingMaeM: mean(rangingErrorsM),
    medianM: quantile(errorsM, 0.5),
    worstTenthM: quantile(errorsM, 0.9),
    inRegion: mean(
      found.map(({ regionM }, i) => regionM.filter((ring) => polygonContains(ring, cases[i].truthM)).length % 2),
    ),
    inCircle: mean(found.map(({ radius95M }, i) => errorsM[i] <= (radius95M ?? 0))),
    medianRadiusM: quantile(
      found.map(({ radius95M }) => radius95M ?? Infinity),
      0.5,
    ),
    ok: mean(found.map(({ status }) => status === 'ok')),
    cpuMs,
  };
}
