import type { Interval, Link } from '@tagrange/contract';

/** `counted(1200, 'read')` is `'1,200 reads'`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** In centimetres, or in millimetres where `spreadM` is small enough for them to mean something. */
function digits(valueM: number, spreadM: number): string {
  return valueM.toFixed(spreadM < 0.1 ? 3 : 2);
}

export function metres(valueM: number | null | undefined, spreadM = 1): string {
  return valueM === null || valueM === undefined ? '-' : `${digits(valueM, spreadM)} m`;
}

export function metreRange([lowM, highM]: Interval): string {
  return `${digits(lowM, highM - lowM)} to ${metres(highM, highM - lowM)}`;
}

/** An ISO time to the second, for a column whose heading says UTC. */
export function clockTime(iso: string | null): string {
  return iso === null ? '-' : iso.slice(0, 19).replace('T', ' ');
}

export function antennaName({ reader, antenna }: Omit<Link, 'epc'>): string {
  return `${reader} antenna ${antenna}`;
}

/** Text from outside, made unable to drive the terminal. */
export function harmless(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD');
}

/** A remark on standard error, where it does not disturb `--json`. */
export function remark(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${harmless(text)}\n`);
}
