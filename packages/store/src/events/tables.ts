import type { EventKind } from '@tagrange/contract';
import type { Generated } from 'kysely';
import type { Flag, KeysOf } from '../schema/columns';

export interface EventTables {
  events: {
    id: Generated<number>;
    event: EventKind;
    epc: string | null;
    reader: string | null;
    from_zone: string | null;
    to_zone: string | null;
    gate: string | null;
    direction: string | null;
    reason: string | null;
    at_ms: number;
    stored_ms: number;
    unpublished: Flag;
  };
}

export const EVENT_KEYS: KeysOf<EventTables> = {
  events: ['id'],
};
