import type { Refit } from '@tagrange/contract';
import type { Generated } from 'kysely';
import type { Flag, KeysOf } from '../schema/columns';

export interface CalibrationTables {
  calibrations: {
    id: Generated<number>;
    reader: string;
    antenna: number;
    fitted_ms: number;
    promoted: Flag;
    reason: string | null;
    inputs: string;
    report: string;
    model: string;
  };
  antennas: { reader: string; antenna: number; calibration_id: number | null };
  refits: {
    id: Generated<number>;
    origin: Refit['trigger'];
    slot_ms: number | null;
    reader: string | null;
    antenna: number | null;
    state: Refit['state'];
    attempts: number;
    requested_ms: number;
    started_ms: number | null;
    finished_ms: number | null;
    error: string | null;
    outcomes: string;
    room: string | null;
  };
  rooms: {
    id: Generated<number>;
    fitted_ms: number;
    promoted: Flag;
    in_force: Flag;
    reason: string | null;
    inputs: string;
    report: string;
    model: string;
    /** The antennas' calibrations that follow from it, as a JSON list. */
    calibration_ids: string;
  };
}

export const CALIBRATION_KEYS: KeysOf<CalibrationTables> = {
  calibrations: ['id'],
  antennas: ['reader', 'antenna'],
  refits: ['id'],
  rooms: ['id'],
};
