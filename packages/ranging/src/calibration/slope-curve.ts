/** The published curve of slope against distance: the paper's hierarchical wrapped GP, sampled in full. */
import type { CalibrationReport, Progress } from '@tagrange/contract';
import { fitHierarchical, type Group } from '@tagrange/model';
import { centred } from '@tagrange/model/numerics';
import { foldHalfTurn } from '../half-turns';
import { RAD_PER_MHZ_PER_M } from '../physics';
import { channelKey, hasPhase } from '../scan';
import type { Sign } from '../slope/echoes';
import { round } from '../statistics';
import { SLOPE_GAIN } from './curves';
import type { FittedPoint } from './points';

const CURVE_POINTS = 60;

/** The sampler knows nothing of half-turns, so each read goes to its channel's side. */
function groupOf({ scan, fit }: FittedPoint, sign: Sign): Group {
  const { channels, unwrappings } = fit.process;
  const sides = new Map(
    channels.map(({ frequencyMhz, phaseRad }, i) => [
      channelKey(frequencyMhz),
      sign * (phaseRad + Math.PI * unwrappings[0].halfTurns[i]),
    ]),
  );
  const reads = scan.reads.filter(hasPhase);
  const y = reads.map(({ frequencyMhz, phaseRad }) => {
    const side = sides.get(channelKey(frequencyMhz)) ?? phaseRad;
    return centred(side + foldHalfTurn(phaseRad - side));
  });
  return { at: scan.distanceM, x: reads.map((read) => read.frequencyMhz), y };
}

export function sampleSlopeCurve(
  points: readonly FittedPoint[],
  sign: Sign,
  onProgress: Progress,
): Pick<CalibrationReport, 'curve' | 'rhat'> {
  const gain = { mean: SLOPE_GAIN.mean * RAD_PER_MHZ_PER_M, sd: SLOPE_GAIN.sd * RAD_PER_MHZ_PER_M };
  const sampled = fitHierarchical(
    points.map((one) => groupOf(one, sign)),
    { sign, gain, onProgress },
  );
  const farthestM = Math.max(...points.map(({ scan }) => scan.distanceM));
  const endM = Math.max(1.1 * farthestM, farthestM + 0.5);
  const distances = Array.from({ length: CURVE_POINTS }, (_, i) => round((endM * i) / (CURVE_POINTS - 1), 3));
  return {
    curve: sampled.curve(distances).map(({ at, mean, interval }) => ({
      distanceM: at,
      slopeRadPerMhz: round(mean, 5),
      intervalRadPerMhz: [round(interval[0], 5), round(interval[1], 5)],
    })),
    rhat: round(sampled.rhat, 3),
  };
}
