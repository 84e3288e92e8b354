import type { Generated } from 'kysely';
import type { Flag, KeysOf } from '../schema/columns';

export interface LinkTables {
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
    settled: Generated<Flag>;
    hurried_ms: number | null;
    newest_us: number | null;
  };
}

export const LINK_KEYS: KeysOf<LinkTables> = {
  links: ['id'],
};
