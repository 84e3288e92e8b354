import type { MeasuredPoint, Refit, StoredCalibration } from '@tagrange/contract';
import { table } from '../output';
import { antennaName, clockTime, counted, harmless, metres } from './words';

function errorOf(maeM: number | null | undefined): string {
  return metres(maeM, maeM ?? undefined);
}

const OUTCOMES = { promoted: 'in force', 'not-promoted': 'kept, not in force', failed: 'failed' };

export function refitView({ antennas }: Refit, inForce: StoredCalibration[]): string {
  const rows = antennas.map((result) => [
    result.reader,
    result.antenna,
    result.scans,
    result.calibrationId ?? '-',
    OUTCOMES[result.outcome],
    errorOf(result.maeM),
    metres(inForce.find(({ id }) => id === result.calibrationId)?.nextDistanceM),
  ]);
  const remarks = antennas.flatMap((result) =>
    [result.reason ?? [], result.warnings].flat().map((text) => harmless(`${antennaName(result)}: ${text}`)),
  );
  const head = ['Reader', 'Antenna', 'Scans', 'Calibration', 'Result', 'Mean error', 'Measure next at'];
  return [table(head, rows), ...(remarks.length > 0 ? ['', ...remarks] : [])].join('\n');
}

export function calibrationsView(calibrations: StoredCalibration[]): string {
  const rows = calibrations.map(({ id, reader, antenna, fittedAt, points, validation, inForce, promoted, reason }) => [
    id,
    reader,
    antenna,
    clockTime(fittedAt),
    points.filter(({ used }) => used).length,
    errorOf(validation?.maeM),
    inForce ? 'in force' : promoted ? 'replaced' : `not put in force: ${reason}`,
  ]);
  return table(['Id', 'Reader', 'Antenna', 'Fitted (UTC)', 'Scans', 'Mean error', 'State'], rows);
}

/** The points, each beside what the newest fit of its antenna made of it. `calibrations` is newest first. */
export function pointsView(points: MeasuredPoint[], calibrations: StoredCalibration[]): string {
  const warnings: string[] = [];
  const rows = points.map((point) => {
    const { id, reader, antenna, epc, distanceM, start, reads, channels } = point;
    const fitted = calibrations
      .find((calibration) => calibration.reader === reader && calibration.antenna === antenna)
      ?.points.find((other) => other.epc === epc && other.start === start && other.distanceM === distanceM);
    if (fitted?.warning) warnings.push(harmless(`Point ${id}: ${fitted.warning}`));
    const check = fitted ? metres(fitted.heldOutM) : 'not fitted';
    return [id, reader, antenna, epc, `${distanceM} m`, check, reads, channels, clockTime(start)];
  });
  const head = ['Id', 'Reader', 'Antenna', 'Tag', 'Measured', 'Others say', 'Reads', 'Channels', 'Start (UTC)'];
  return [table(head, rows), ...(warnings.length > 0 ? ['', ...warnings] : [])].join('\n');
}

export function recordedView(points: MeasuredPoint[]): string {
  const lines = points.map(
    (point) =>
      `Recorded point ${point.id}: ${point.epc} at ${point.distanceM} m from ${antennaName(point)}, ` +
      `with ${counted(point.reads, 'read')} on ${counted(point.channels, 'channel')}.`,
  );
  return [...lines, 'Record another distance, or run "tagrange refit".'].join('\n');
}
