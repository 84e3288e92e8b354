import type { Generated } from 'kysely';
import type { KeysOf } from '../schema/columns';

export interface StatusTables {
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
}

export const STATUS_KEYS: KeysOf<StatusTables> = {
  readers: ['name'],
  counters: ['name'],
};
