/** The published curves of slope against distance. */
import type { CalibrationReport, Progress } from '@tagrange/contract';
import { fitHierarchical, type Group } from '@tagrange/model';
import { centred } from '@tagrange/model/numerics';
import { slopeOf } from '../distance/range-scan';
import type { Ranger } from '../distance/ranger';
import { foldHalfTurn } from '../half-turns';
import type { Identity } from '../kinds/identity';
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

/** The curve that ranging uses for a tag, from the antenna to a little past the farthest point. */
export function publishedCurve(
  { curves, farthestM }: Ranger,
  tag: Identity | null,
  sign: Sign,
): CalibrationReport['curve'] {
  const endM = Math.max(1.1 * farthestM, farthestM + 0.5);
  return Array.from({ length: CURVE_POINTS }, (_, i) => {
    const distanceM = round((endM * i) / (CURVE_POINTS - 1), 3);
    const { slopeRadPerMhz, slopeIntervalRadPerMhz } = slopeOf([{ ...curves.at(distanceM, tag), weight: 1 }], sign);
    return { distanceM, slopeRadPerMhz, intervalRadPerMhz: slopeIntervalRadPerMhz };
  });
}

/** From phase alone: the paper's hierarchical wrapped GP, sampled in full. */
export function samplePhaseCurve(
  points: readonly FittedPoint[],
  sign: Sign,
  distancesM: number[],
  onProgress: Progress,
): Pick<CalibrationReport, 'phaseCurve' | 'rhat'> {
  const gain = { mean: SLOPE_GAIN.mean * RAD_PER_MHZ_PER_M, sd: SLOPE_GAIN.sd * RAD_PER_MHZ_PER_M };
  const sampled = fitHierarchical(
    points.map((one) => groupOf(one, sign)),
    { sign, gain, onProgress },
  );
  return {
    phaseCurve: sampled.curve(distancesM).map(({ at, mean, interval }) => ({
      distanceM: at,
      slopeRadPerMhz: round(mean, 5),
      intervalRadPerMhz: [round(interval[0], 5), round(interval[1], 5)],
    })),
    rhat: round(sampled.rhat, 3),
  };
}
