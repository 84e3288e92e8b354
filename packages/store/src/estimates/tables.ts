import type { Flag, KeysOf } from '../schema/columns';

export interface EstimateTables {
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
    signal: string | null;
  };
}

export const ESTIMATE_KEYS: KeysOf<EstimateTables> = {
  estimates: ['link_id'],
};
