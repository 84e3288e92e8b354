import { type Kind, kindOf } from './kind-of';

/** Whose offsets apply: a tag's own, and its kind's. Null stands for one that no measured scan shares. */
export interface Identity {
  epc: string | null;
  kind: string | null;
}

export const STRANGER: Identity = { epc: null, kind: null };

/** A tag that has no kind is a kind of its own. */
export function identityOf(epc: string, kinds?: readonly Kind[]): Identity {
  const kind = kindOf(epc, kinds);
  return { epc, kind: kind === null ? epc : `kind ${kind}` };
}
