import type { TagSummary } from '@tagrange/contract';
import type { JSX } from 'preact';
import { formatLength, formatPlace } from '../state/units';
import { antennaName, formatAge, formatMoment } from '../words';

/** Its place, or else its distance from the nearest antenna, and how far off either may be. */
export function placeText({ positionM, radius95M, nearest }: TagSummary): [place: string, doubt: string] {
  if (positionM) return [formatPlace(positionM), `±${formatLength(radius95M ?? 0, 1)}`];
  if (!nearest) return ['', ''];
  const [lowM, highM] = nearest.intervalM;
  const doubtM = Math.max(highM - nearest.distanceM, nearest.distanceM - lowM);
  return [`${formatLength(nearest.distanceM)} from ${antennaName(nearest)}`, `±${formatLength(doubtM)}`];
}

export function Moment({ time }: { time: string }): JSX.Element {
  return (
    <time dateTime={time} title={formatMoment(time)}>
      {formatAge(time)}
    </time>
  );
}

export function LastSeen({ tag: { lastSeenAt } }: { tag: TagSummary }): JSX.Element {
  return lastSeenAt ? <Moment time={lastSeenAt} /> : <span>never</span>;
}
