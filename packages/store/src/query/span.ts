/** A stretch of a reader's time, both ends included. */
export interface Span {
  fromUs: number;
  toUs: number;
}

export const ALL_TIME: Span = { fromUs: Number.MIN_SAFE_INTEGER, toUs: Number.MAX_SAFE_INTEGER };

export function spanOf(fromUs: number | null, toUs: number | null): Span | null {
  return fromUs === null || toUs === null ? null : { fromUs, toUs };
}
