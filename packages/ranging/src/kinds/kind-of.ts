import { decodeGs1 } from './gs1';

/** Tags of one make on one sort of thing. They delay and weaken a reply alike. */
export interface Kind {
  name: string;
  epcPrefixes: readonly string[];
}

/** Decoding is slow, and a tag's links are ranged one after another. */
let decoded: { epc: string; gtin?: string | null } = { epc: '' };

/**
 * The name of a tag's kind: the listed one with the longest matching prefix, or else its GS1 product code.
 * Null for a tag that has neither.
 *
 *     kindOf('3074257BF7194E4000001A85', []) // 'GTIN 80614141123458'
 */
export function kindOf(epc: string, kinds: readonly Kind[] = []): string | null {
  let [found, longest]: [string | null, number] = [null, 0];
  for (const { name, epcPrefixes } of kinds) {
    for (const prefix of epcPrefixes) {
      if (prefix.length > longest && epc.startsWith(prefix)) [found, longest] = [name, prefix.length];
    }
  }
  if (found !== null) return found;
  if (decoded.epc !== epc) decoded = { epc, gtin: decodeGs1(epc)?.gtin };
  const { gtin } = decoded;
  return gtin ? `GTIN ${gtin}` : null;
}
