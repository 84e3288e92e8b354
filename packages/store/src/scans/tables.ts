import type { Generated } from 'kysely';
import type { KeysOf } from '../schema/columns';

export interface ScanTables {
  scans: {
    id: Generated<number>;
    link_id: number;
    start_us: number;
    skip: number;
    end_us: number;
    reads: number;
    channels: number;
    distance_m: number | null;
    x_m: number | null;
    y_m: number | null;
    arrival_ms: number;
    basis: string | null;
    ranging: string | null;
  };
}

export const SCAN_KEYS: KeysOf<ScanTables> = {
  scans: ['id'],
};
