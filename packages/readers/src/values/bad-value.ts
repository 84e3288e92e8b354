/** Thrown to reject one read. It is no Error, because a stack trace costs more than decoding ten reads. */
export class BadValue {
  constructor(readonly reason: string) {}
}

const SHOWN_LENGTH = 40;

/** A value as a reason quotes it. */
export function shown(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing');
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
}

export function isAbsent(value: unknown): value is null | undefined | '' {
  return value === undefined || value === null || value === '';
}
