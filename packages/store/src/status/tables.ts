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
  heard_antennas: { reader: string; antenna: number; heard_ms: number };
  reader_reports: {
    reader: string;
    reported_ms: number;
    alive_ms: number | null;
    fault: string | null;
    unplugged: string;
  };
  problems: {
    kind: string;
    subject: string;
    reader: string | null;
    message: string;
    seen_ms: number;
    until_ms: number;
  };
  counters: { name: 'tags' | 'scans' | 'rejected' | 'lostReads' | 'calibrationChanges'; value: number };
}

export const STATUS_KEYS: KeysOf<StatusTables> = {
  readers: ['name'],
  heard_antennas: ['reader', 'antenna'],
  reader_reports: ['reader'],
  problems: ['kind', 'subject'],
  counters: ['name'],
};
