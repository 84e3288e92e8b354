import type { Antenna, CalibrationReport } from '@tagrange/contract';
import type { Queries } from '../engine/database';
import { outdate } from '../links/links';
import { matching } from '../query/filter';

export interface NewCalibration extends Antenna {
  promoted: boolean;
  reason: string | null;
  /** A digest of the measured scans. */
  inputs: string;
  /** Plain JSON. */
  calibration: { report: CalibrationReport; model: unknown };
}

/** Returns its id. */
export async function insertCalibration(queries: Queries, row: NewCalibration, nowMs: number): Promise<number> {
  const { reader, antenna, promoted, reason, inputs, calibration } = row;
  const [report, model] = [JSON.stringify(calibration.report), JSON.stringify(calibration.model)];
  const { id } = await queries
    .insertInto('calibrations')
    .values({ reader, antenna, fitted_ms: nowMs, promoted: promoted ? 1 : 0, reason, inputs, report, model })
    .returning('id')
    .executeTakeFirstOrThrow();
  return id;
}

export async function putInForce(
  queries: Queries,
  { id, reader, antenna }: Antenna & { id: number },
  nowMs: number,
): Promise<void> {
  await outdate(queries, matching({ reader, antenna }), nowMs);
  await queries
    .updateTable('antennas')
    .set({ calibration_id: id })
    .where(matching({ reader, antenna }, 'antennas'))
    .execute();
}
