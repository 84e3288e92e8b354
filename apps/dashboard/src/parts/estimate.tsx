import type { Estimate } from '@tagrange/contract';
import type { JSX } from 'preact';
import { layout } from '../state/layout';
import { digitsFor, formatLength } from '../state/units';
import { formatAge, formatMoment, secondsSince } from '../words';

const STATUS: Record<Estimate['status'], [label: string, tone: string]> = {
  ok: ['OK', 'good'],
  uncalibrated: ['Not calibrated', 'warn'],
  'too-few-channels': ['Too few channels', 'warn'],
  'no-phase': ['No phase', 'bad'],
  moving: ['Moving', 'warn'],
  'out-of-range': ['Out of range', 'warn'],
};

export function StatusPill({ estimate: { status, stale, reason, extrapolated } }: { estimate: Estimate }): JSX.Element {
  const [label, tone] = status === 'ok' && extrapolated ? ['Extrapolated', 'warn'] : STATUS[status];
  return (
    <span class={`pill ${stale ? '' : tone}`} title={reason ?? undefined}>
      {stale && status === 'ok' ? 'Stale' : label}
    </span>
  );
}

export function distanceText({ distanceM, intervalM }: Pick<Estimate, 'distanceM' | 'intervalM'>): string {
  return distanceM === null || intervalM === null ? '–' : formatLength(distanceM, digitsFor(intervalM));
}

/** `end` is by the reader's clock and `stale` by the server's. Where they disagree, the server is believed. */
export function Age({ estimate: { end, stale } }: { estimate: Estimate }): JSX.Element {
  const { staleAfterS } = layout();
  const ageS = secondsSince(end);
  const isClockOff = stale ? ageS < 5 : ageS < -5 || ageS > staleAfterS + 10;
  const vague = stale ? 'a while ago' : 'recently';
  return (
    <time dateTime={end} title={`${formatMoment(end)}, by the reader’s clock`}>
      {isClockOff ? vague : formatAge(end)}
    </time>
  );
}
