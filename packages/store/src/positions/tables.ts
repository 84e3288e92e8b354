import type { Generated } from 'kysely';
import type { Flag, KeysOf } from '../schema/columns';

export interface PositionTables {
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

export const POSITION_KEYS: KeysOf<PositionTables> = {
  located_tags: ['epc'],
  zone_events: ['id'],
};
