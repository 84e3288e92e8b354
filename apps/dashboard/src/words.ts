import type { Antenna, TagSummary } from '@tagrange/contract';
import { serverNowMs } from './state/client';
import { layout } from './state/layout';

/** Sightings are fetched about every ten seconds, so a finer age would be wrong. */
const JUST_NOW_S = 20;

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
  if (Math.abs(ageS) < JUST_NOW_S) return 'just now';
  return ageS > 0 ? `${formatSpan(ageS)} ago` : `in ${formatSpan(-ageS)}`;
}

export function formatMoment(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

/** The reader and the port, which tell an antenna from all others. */
export function portName({ reader, antenna }: Antenna): string {
  return `${reader} · ${antenna}`;
}

export function antennaName(antenna: Antenna): string {
  return layout().antennas.find((each) => portName(each) === portName(antenna))?.name ?? portName(antenna);
}

/** EPCs at one site tend to differ only at the end. */
function shortEpc(epc: string): string {
  return epc.length > 10 ? `…${epc.slice(-6)}` : epc;
}

export function tagLabel({ epc, name = layout().names.get(epc) }: { epc: string; name?: string | null }): string {
  return name ?? shortEpc(epc);
}

/** A tag is in a zone only once it has arrived there, so that this agrees with the events. */
export function zoneText({ zone, likelyZone, positionM, stale, lastSeenAt }: TagSummary): string {
  if (zone !== null) return zone;
  if (likelyZone !== null) return `${stale ? 'Last seen' : 'Probably'} in ${likelyZone}`;
  if (lastSeenAt === null) return 'Not heard yet';
  return positionM ? 'In no zone' : 'Not located';
}

export function formatClock(time: string): string {
  return new Date(time).toLocaleTimeString(undefined, { timeStyle: 'medium', hourCycle: 'h23' });
}
