/** Beliefs about one distance, as log densities that can be shifted and pooled. */
import type { Interval, Posterior } from '@tagrange/contract';

/** The log of the mean density over a cell, on any scale. */
export type LogDensity = (centreM: number, widthM: number) => number;

const CELLS = 300;
const TAIL = 1e-4;
/** A posterior is cut off at its tails, and one scan must not veto all the others. */
const FLOOR_PER_M = 1e-3;

/** The density of `distance − shiftM`. */
export function densityOf({ startM, stepM, mass }: Posterior, shiftM: number): LogDensity {
  const below = [0];
  for (const part of mass) below.push(below[below.length - 1] + part);
  const upTo = (distanceM: number): number => {
    const at = Math.min(mass.length, Math.max(0, (distanceM + shiftM - startM) / stepM + 0.5));
    const cell = Math.min(mass.length - 1, Math.floor(at));
    return below[cell] + (at - cell) * mass[cell];
  };
  return (centreM, widthM) =>
    Math.log(FLOOR_PER_M + (upTo(centreM + widthM / 2) - upTo(centreM - widthM / 2)) / widthM);
}

export function quantile({ startM, stepM, mass }: Posterior, probability: number): number {
  let [cell, left] = [0, probability];
  while (cell < mass.length - 1 && left > mass[cell]) left -= mass[cell++];
  return startM + stepM * (cell - 0.5 + Math.min(1, left / (mass[cell] || 1)));
}

export function intervalOf(posterior: Posterior): Interval {
  return [quantile(posterior, 0.025), quantile(posterior, 0.975)];
}

function tabulate(density: LogDensity, lowM: number, highM: number): Posterior {
  const stepM = (highM - lowM) / CELLS;
  const startM = lowM + stepM / 2;
  const logs = Array.from({ length: CELLS }, (_, cell) => density(startM + cell * stepM, stepM));
  const top = Math.max(...logs);
  const values = logs.map((value) => Math.exp(value - top));
  const total = values.reduce((a, b) => a + b);
  return { startM, stepM, mass: values.map((value) => value / total) };
}

/** Looks over the whole range, and then more closely where the mass is. */
export function posteriorOf(density: LogDensity, lowM: number, highM: number): Posterior {
  const rough = tabulate(density, lowM, highM);
  const [fromM, toM] = [quantile(rough, TAIL) - rough.stepM, quantile(rough, 1 - TAIL) + rough.stepM];
  return tabulate(density, Math.max(lowM, fromM), Math.min(highM, toM));
}
