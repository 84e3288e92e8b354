import type { Collector } from '../collector';

export type Fields = Record<string, unknown>;

/** One vendor's JSON. */
export interface Format {
  name: string;
  /** How to make the sender name the antenna, if it can be told not to. */
  antennaCure?: string;
  recognises(message: Fields): boolean;
  /** Adds the message's reads, if any: a heartbeat has none. */
  decode(message: Fields, out: Collector): void;
}

export function noAntennaWarning({ antennaCure }: Format): string {
  return `Warning: the reads name no antenna, so all count as antenna 1. If several antennas are in use, their reads are merged and the distances are wrong. ${antennaCure}`;
}

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The value if it is an object, and otherwise one without fields. */
export function fieldsOf(value: unknown): Fields {
  return isFields(value) ? value : {};
}

/** A list's items. A lone value counts as one item, and null as none. */
export function itemsOf(value: unknown): unknown[] {
  if (value === null || value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}
