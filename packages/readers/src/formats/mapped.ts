import type { Collector } from '../collector';
import type { Mapping } from '../mapping';
import { PARTS, type RawRead, unitsOf } from '../raw-read';
import { type Fields, type Format, itemsOf } from './format';

function child(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? (value as Fields)[key] : undefined;
}

/** A number counts from 1, as columns do. A key may itself hold a dot. */
function valueAt(root: unknown, path: string | number): unknown {
  if (typeof path === 'number') return child(root, String(path - 1));
  return child(root, path) ?? path.split('.').reduce(child, root);
}

/** The format that a reader's `mapping` describes. */
export function mappedFormat(mapping: Mapping): Format {
  const units = unitsOf(mapping);
  return {
    name: 'mapped JSON',
    recognises: (message) => valueAt(message, mapping.reads ?? mapping.epc.field) !== undefined,
    decode(message: Fields, out: Collector): void {
      for (const item of mapping.reads === undefined ? [message] : itemsOf(valueAt(message, mapping.reads))) {
        const raw: RawRead = {};
        for (const part of PARTS) {
          const path = mapping[part]?.field;
          // A batch often gives the reader and the time once, outside its list.
          if (path !== undefined) raw[part] = valueAt(item, path) ?? valueAt(message, path);
        }
        if (mapping.time && raw.time === undefined) out.reject(`The read has no time in ${mapping.time.field}.`, item);
        else out.add(raw, units, item);
      }
    },
  };
}
