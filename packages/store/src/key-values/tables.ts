import type { KeysOf } from '../schema/columns';

export interface KeyValueTables {
  notes: { key: string; value: string };
}

export const KEY_VALUE_KEYS: KeysOf<KeyValueTables> = {
  notes: ['key'],
};
