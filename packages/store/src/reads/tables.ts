import type { Generated } from 'kysely';
import type { KeysOf } from '../schema/columns';

export interface ReadTables {
  reads: {
    link_id: number;
    time_us: number;
    frequency_mhz: number;
    phase_rad: number;
    rssi_dbm: number;
    indexed_mhz: number | null;
    read_count: number | null;
    power_dbm: number | null;
    distance_m: number | null;
    x_m: number | null;
    y_m: number | null;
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
  tags: { epc: string };
}

export const READ_KEYS: KeysOf<ReadTables> = {
  reads: ['link_id', 'time_us', 'frequency_mhz', 'phase_rad', 'rssi_dbm'],
  rejects: ['id'],
  tags: ['epc'],
};
