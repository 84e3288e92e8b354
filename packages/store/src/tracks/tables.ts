import type { KeysOf } from '../schema/columns';

export interface TrackTables {
  stirs: { epc: string; time_us: number; stirred_ms: number };
  trails: { epc: string; updated_ms: number; points: string };
}

export const TRACK_KEYS: KeysOf<TrackTables> = {
  stirs: ['epc'],
  trails: ['epc'],
};
