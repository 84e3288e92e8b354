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
  const all = { weight: 0, slopeM: 0, levelDb: 0, slopeVariance: 0, levelVariance: 0, covariance: 0 };
  for (const { weight } of mixture) all.weight += weight;
  for (const { weight, slopeM, levelDb } of mixture) {
    all.slopeM += (weight / all.weight) * slopeM;
    all.levelDb += (weight / all.weight) * levelDb;
  }
  for (const part of mixture) {
    const share = part.weight / all.weight;
    const slope = part.slopeM - all.slopeM;
    const level = part.levelDb - all.levelDb;
    all.slopeVariance += share * (part.slopeVariance + slope * slope);
    all.levelVariance += share * (part.levelVariance + level * level);
    all.covariance += share * (part.covariance + slope * level);
  }
  return all;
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
