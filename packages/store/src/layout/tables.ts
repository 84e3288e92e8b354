import type { KeysOf } from '../schema/columns';

export interface LayoutTables {
  layout: { part: 'settings' | 'floor-plan'; version: string; content: Buffer };
}

export const LAYOUT_KEYS: KeysOf<LayoutTables> = {
  layout: ['part'],
};
