import type { Design } from '../design';
import { centred, TURN } from '../numerics/angles';

const BEAM = 16;
/** Hypotheses this many nats behind the best are dropped. */
const CUTOFF = 14;
const LOG_OUTLIER = Math.log(0.05 / TURN);
const MAX_TURNS = 3;

/** A Kalman filter's belief about the level and slope, under one history of wraps and outliers. */
interface Hypothesis {
  level: number;
  slope: number;
  levelVariance: number;
  covariance: number;
  slopeVariance: number;
  logLikelihood: number;
  previous: Hypothesis | null;
}

interface TrackSettings {
  noise: number;
  /** How far the slope may wander across the whole range. */
  bend: number;
  slopeSd: number;
  backwards: boolean;
}

/**
 * Follows the angle from one end to the other with a beam of Kalman filters. It unwraps trends that
 * are too curved for the periodogram to show a peak. The design has one angle for each input.
 */
export function track(design: Design, settings: TrackSettings): { curve: Float64Array; logLikelihood: number } {
  const { inputs, observed } = design;
  const count = inputs.length;
  const indexAt = (n: number): number => (settings.backwards ? count - 1 - n : n);
  let beam = firstHypotheses(observed[indexAt(0)], settings);
  for (let n = 1; n < count; n++) {
    const gap = Math.abs(inputs[indexAt(n)] - inputs[indexAt(n - 1)]);
    const branches: Hypothesis[] = [];
    for (const hypothesis of beam)
      branch(coast(hypothesis, gap, settings.bend), observed[indexAt(n)], settings, branches);
    beam = prune(branches);
  }
  const curve = new Float64Array(count);
  for (let n = count - 1, at: Hypothesis | null = beam[0]; at !== null; n--, at = at.previous) {
    curve[indexAt(n)] = at.level;
  }
  return { curve, logLikelihood: beam[0].logLikelihood };
}

/** Gentle slopes and steep ones, with the first angle either sound or an outlier. */
function firstHypotheses(level: number, { noise, slopeSd }: TrackSettings): Hypothesis[] {
  return [15, slopeSd, 2 * slopeSd].flatMap((sd) =>
    [false, true].map((isOutlier) => ({
      level,
      slope: 0,
      levelVariance: isOutlier ? 4 : noise ** 2,
      covariance: 0,
      slopeVariance: sd ** 2,
      logLikelihood: isOutlier ? -3 : 0,
      previous: null,
    })),
  );
}

/** The slope is a Brownian motion. The result also stands for the next angle being an outlier. */
function coast(from: Hypothesis, gap: number, bend: number): Hypothesis {
  const wander = bend * bend * gap;
  return {
    level: from.level + gap * from.slope,
    slope: from.slope,
    levelVariance: from.levelVariance + gap * (2 * from.covariance + gap * (from.slopeVariance + wander / 3)),
    covariance: from.covariance + gap * (from.slopeVariance + wander / 2),
    slopeVariance: from.slopeVariance + wander,
    logLikelihood: from.logLikelihood + LOG_OUTLIER,
    previous: from,
  };
}

function branch(ahead: Hypothesis, angle: number, { noise }: TrackSettings, branches: Hypothesis[]): void {
  branches.push(ahead);
  const variance = ahead.levelVariance + noise * noise;
  const nearest = centred(angle - ahead.level);
  const reach = Math.min(4 * Math.sqrt(variance), TURN * MAX_TURNS);
  const base = ahead.logLikelihood - LOG_OUTLIER - 0.5 * Math.log(TURN * variance);
  for (let surprise = nearest - TURN * Math.floor((reach + nearest) / TURN); surprise <= reach; surprise += TURN) {
    branches.push({
      level: ahead.level + (ahead.levelVariance * surprise) / variance,
      slope: ahead.slope + (ahead.covariance * surprise) / variance,
      levelVariance: (ahead.levelVariance * noise * noise) / variance,
      covariance: (ahead.covariance * noise * noise) / variance,
      slopeVariance: ahead.slopeVariance - (ahead.covariance * ahead.covariance) / variance,
      logLikelihood: base - (0.5 * surprise * surprise) / variance,
      previous: ahead.previous,
    });
  }
}

/** Keeps the best, less any that a better one has made redundant. */
function prune(branches: Hypothesis[]): Hypothesis[] {
  const kept: Hypothesis[] = [];
  const best = branches.reduce((most, { logLikelihood }) => Math.max(most, logLikelihood), Number.NEGATIVE_INFINITY);
  const live = branches.filter(({ logLikelihood }) => logLikelihood > best - CUTOFF);
  for (const candidate of live.sort((a, b) => b.logLikelihood - a.logLikelihood)) {
    if (!kept.some((better) => isAlike(better, candidate)) && kept.push(candidate) === BEAM) break;
  }
  return kept;
}

function isAlike(a: Hypothesis, b: Hypothesis): boolean {
  return (
    (a.slope - b.slope) ** 2 < Math.min(a.slopeVariance, b.slopeVariance) &&
    centred(a.level - b.level) ** 2 < Math.min(a.levelVariance, b.levelVariance) &&
    b.slopeVariance < 4 * a.slopeVariance
  );
}
