import { serverNowMs } from './state/client';

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatPercent(share: number): string {
  // A probability is never shown as a certainty.
  return `${Math.min(99, Math.round(share * 100))}%`;
}

export function formatSpan(spanS: number): string {
  if (spanS < 60) return `${Math.floor(spanS)} s`;
  if (spanS < 3600) return `${Math.floor(spanS / 60)} min`;
  if (spanS < 2 * 86_400) return `${Math.floor(spanS / 3600)} h`;
  if (spanS < 730 * 86_400) return `${Math.floor(spanS / 86_400)} days`;
  return `${Math.floor(spanS / (365.25 * 86_400))} years`;
}

export function secondsSince(time: string): number {
  return (serverNowMs() - Date.parse(time)) / 1000;
}

export function formatAge(time: string): string {
  const ageS = secondsSince(time);
  if (Math.abs(ageS) < 5) return 'just now';
  return ageS > 0 ? `${formatSpan(ageS)} ago` : `in ${formatSpan(-ageS)}`;
}

export function formatMoment(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

export function antennaName({ reader, antenna }: { reader: string; antenna: number }): string {
  return `${reader} · ${antenna}`;
}

/** EPCs at one site tend to differ only at the end. */
export function shortEpc(epc: string): string {
  return epc.length > 10 ? `…${epc.slice(-6)}` : epc;
}
