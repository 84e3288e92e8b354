import type { Refit } from '@tagrange/contract';
import type { Generated } from 'kysely';

export type Flag = 0 | 1;

/** The schema that the migrations leave. They say what the columns mean. */
export interface Tables {
  links: {
    id: Generated<number>;
    epc: string;
    reader: string;
    antenna: number;
    created_ms: number;
    arrival_ms: number;
    heard_ms: number;
    new_from_us: number | null;
    new_to_us: number | null;
    recut_from_us: number | null;
    recut_to_us: number | null;
    due_ms: number | null;
    outdated: Flag;
    revision: Generated<number>;
    newest_us: number | null;
  };
  reads: {
    link_id: number;
    time_us: number;
    frequency_mhz: number;
    phase_rad: number;
    rssi_dbm: number;
    distance_m: number | null;
    arrival_ms: number;
  };
  rejects: {
    id: Generated<number>;
    arrival_ms: number;
    source: string;
    reader: string | null;
    reason: string;
    text: string;
  };
  scans: {
    id: Generated<number>;
    link_id: number;
    start_us: number;
    skip: number;
    end_us: number;
    reads: number;
    channels: number;
    distance_m: number | null;
    arrival_ms: number;
    basis: string | null;
    ranging: string | null;
  };
  estimates: {
    link_id: number;
    version: number;
    updated_ms: number;
    arrival_ms: number;
    stale: Flag;
    unpublished: Flag;
    retained: Flag;
    estimate: string | null;
    posterior: Buffer | null;
  };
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
  };
  tags: { epc: string };
  readers: {
    name: string;
    reads: number;
    arrival_ms: number;
    clock_ahead_ms: number | null;
    rate_window: number;
    window_reads: number;
    previous_window_reads: number;
    rejected: Generated<number>;
    lost_reads: Generated<number>;
  };
  counters: { name: 'tags' | 'scans' | 'rejected' | 'lostReads' | 'calibrationChanges'; value: number };
  notes: { key: string; value: string };
  located_tags: { epc: string; zone: string | null; arrival_ms: number };
  zone_events: {
    id: Generated<number>;
    epc: string;
    from_zone: string | null;
    to_zone: string | null;
    at_ms: number;
    unpublished: Flag;
  };
}

/** Each table's key. A table comes after those that it refers to. */
export const TABLE_KEYS: { [Name in keyof Tables]: (keyof Tables[Name] & string)[] } = {
  links: ['id'],
  reads: ['link_id', 'time_us', 'frequency_mhz', 'phase_rad', 'rssi_dbm'],
  rejects: ['id'],
  scans: ['id'],
  estimates: ['link_id'],
  calibrations: ['id'],
  antennas: ['reader', 'antenna'],
  refits: ['id'],
  tags: ['epc'],
  readers: ['name'],
  counters: ['name'],
  notes: ['key'],
  located_tags: ['epc'],
  zone_events: ['id'],
};

/** Stands in the key of a read for a value that the reader did not send. */
export const ABSENT = -1e300;
