import type { Flag, KeysOf } from '../schema/columns';

export interface PositionTables {
  located_tags: { epc: string; zone: string | null; arrival_ms: number };
  places: {
    epc: string;
    layout: string;
    versions: number;
    x_m: number | null;
    y_m: number | null;
    radius_m: number | null;
    likely_zone: string | null;
    moving: Flag;
    nearest: string | null;
  };
}

export const POSITION_KEYS: KeysOf<PositionTables> = {
  located_tags: ['epc'],
  places: ['epc'],
};
