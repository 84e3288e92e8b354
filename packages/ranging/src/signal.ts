import { sum } from './statistics';

/** The two things that tell distance, with their covariance. */
export interface Signal {
  /** The slope as the distance that physics says it means, cables included. Positive for either sign of reader. */
  slopeM: number;
  /** The direct path's strength. Without RSSI it is 0, with a vast variance. */
  levelDb: number;
  slopeVariance: number;
  levelVariance: number;
  covariance: number;
}

/** A likelihood as a weighted sum of normals. */
export type Mixture = (Signal & { weight: number })[];

/** The one normal with the mixture's mean and covariance. */
export function collapse(mixture: Mixture): Signal & { weight: number } {
  const weight = sum(mixture.map((part) => part.weight));
  const average = (of: (part: Signal) => number): number => sum(mixture.map((part) => part.weight * of(part))) / weight;
  const slopeM = average((part) => part.slopeM);
  const levelDb = average((part) => part.levelDb);
  return {
    weight,
    slopeM,
    levelDb,
    slopeVariance: average((part) => part.slopeVariance + (part.slopeM - slopeM) ** 2),
    levelVariance: average((part) => part.levelVariance + (part.levelDb - levelDb) ** 2),
    covariance: average((part) => part.covariance + (part.slopeM - slopeM) * (part.levelDb - levelDb)),
  };
}

const NEGLIGIBLE = 1e-5;

/** Merges parts whose slopes lie within `widthM` of one another, which keeps modes and skew at little cost. */
export function condense(mixture: Mixture, widthM: number): Mixture {
  const groups: Mixture[] = [];
  for (const part of mixture.filter(({ weight }) => weight > NEGLIGIBLE).sort((a, b) => a.slopeM - b.slopeM)) {
    const group = groups.at(-1);
    if (group && part.slopeM - group[0].slopeM <= widthM) group.push(part);
    else groups.push([part]);
  }
  return groups.map(collapse);
}
