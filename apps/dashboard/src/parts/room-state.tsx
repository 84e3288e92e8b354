import type { StoredRoom } from '@tagrange/contract';
import type { JSX } from 'preact';
import { inUnitText } from '../state/units';
import { countOf, formatAge } from '../words';
import { Notice } from './notice';

/** What the room's calibration rests on, and what would improve it. */
export function RoomState({ room: { fittedAt, spots, stays, warnings } }: { room: StoredRoom }): JSX.Element {
  const sources = [spots > 0 && countOf(spots, 'spot'), stays > 0 && countOf(stays, 'unmeasured tag')];
  return (
    <Notice tone={warnings.length > 0 ? 'warn' : 'good'}>
      <p>
        Calibrated {formatAge(fittedAt)} from {sources.filter(Boolean).join(' and ') || 'the measured distances'}.
      </p>
      {warnings.map((warning) => (
        <p key={warning}>{inUnitText(warning)}</p>
      ))}
    </Notice>
  );
}
