import type { CalibrationPoint } from '@tagrange/contract';
import { rangeScan } from '../distance/range-scan';
import type { AntennaSettings, MeasuredScan } from '../scan';
import { mean } from '../statistics';
import { reportedPointOf } from './fit-calibration';
import { type Calibration, isUsable } from './model';

const MIN_SCANS = 3;
/** "Clearly worse" is all of these: by a factor, by a length, and by standard errors of the paired difference. */
const CLEARLY = { factor: 1.5, marginM: 0.05, standardErrors: 2 };
/** The error that a refusal counts as. */
const REFUSED_M = 5;

function keyOf({ epc, start, distanceM }: CalibrationPoint): string {
  return `${epc} ${start} ${distanceM}`;
}

function pointsOf({ report }: Calibration): Map<string, CalibrationPoint> {
  return new Map(report.points.filter((point) => point.slopeRadPerMhz !== null).map((point) => [keyOf(point), point]));
}

/**
 * Compares the two on the same scans, and neither on a distance that it was given. The scans that the one in force
 * trusted come first, since wrong new points would be judged by their own mistakes.
 */
export function judgeRefit(
  candidate: Calibration,
  inForce: Calibration | null,
  scans: readonly MeasuredScan[],
  settings: AntennaSettings,
): { promote: boolean; reason: string | null } {
  if (!inForce || !isUsable(inForce) || !candidate.report.validation) return { promote: true, reason: null };
  const [before, after] = [pointsOf(inForce), pointsOf(candidate)];
  const keyed = scans.map((scan) => ({ scan, key: keyOf(reportedPointOf(scan)) })).filter(({ key }) => after.has(key));
  const shared = inForce.report.validation ? keyed.filter(({ key }) => before.get(key)?.used) : [];
  const judged = shared.length >= MIN_SCANS ? shared : keyed.filter(({ key }) => !before.has(key));
  if (judged.length < MIN_SCANS) return { promote: true, reason: null };

  const errors = judged.map(({ scan, key }) => {
    const errorOf = (estimateM: number | null | undefined): number =>
      typeof estimateM === 'number' ? Math.abs(estimateM - scan.distanceM) : REFUSED_M;
    const old = before.has(key) ? before.get(key)?.heldOutM : rangeScan(scan, inForce, settings).distanceM;
    return { old: errorOf(old), fresh: errorOf(after.get(key)?.heldOutM) };
  });
  const [oldM, freshM] = [mean(errors.map(({ old }) => old)), mean(errors.map(({ fresh }) => fresh))];
  const lossM = freshM - oldM;
  const standardError = Math.sqrt(
    mean(errors.map(({ old, fresh }) => (fresh - old - lossM) ** 2)) / (errors.length - 1),
  );
  if (freshM <= CLEARLY.factor * oldM || lossM <= Math.max(CLEARLY.marginM, CLEARLY.standardErrors * standardError)) {
    return { promote: true, reason: null };
  }
  const reason =
    `On the same ${errors.length} scans it errs by ${freshM.toFixed(2)} m, where the calibration in force errs by ` +
    `${oldM.toFixed(2)} m. Check the newest points for a wrong distance. If a cable was changed, remove the older points.`;
  return { promote: false, reason };
}
