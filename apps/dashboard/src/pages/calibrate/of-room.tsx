import type { StoredCalibration, StoredRoom } from '@tagrange/contract';
import type { JSX } from 'preact';
import { Figure } from '../../parts/card';
import { RoomState } from '../../parts/room-state';
import { news } from '../../state/news';
import { formatLength } from '../../state/units';
import { useLive } from '../../state/use-live';
import { formatCount, portName } from '../../words';

/** It came from the room's model, and has no measured points of its own. */
export function isOfRoom({ models }: StoredCalibration): boolean {
  return models.some(({ name }) => name === 'room');
}

/** What the room's model has learned of one antenna. */
export function RoomFigures({ calibration }: { calibration: StoredCalibration }): JSX.Element | null {
  const room = useLive<StoredRoom[]>('rooms', [news.calibration.value]).data?.find(({ inForce }) => inForce);
  const learned = room?.antennas.find((antenna) => portName(antenna) === portName(calibration));
  if (!room || !learned) return null;
  const { scans, directionDeg, directionLearned, slopeOffsetM } = learned;
  return (
    <>
      <dl class="figures">
        <Figure title="Learned from" hint="spots and unmeasured tags">
          {formatCount(scans)}
        </Figure>
        <Figure title="Direction" hint={directionLearned ? 'learned from the tags' : 'as you aimed it'}>
          {Math.round(directionDeg + 360) % 360}°
        </Figure>
        <Figure title="Cable and reader" hint={slopeOffsetM === null ? 'needs phase' : 'taken off every distance'}>
          {slopeOffsetM === null ? '–' : formatLength(slopeOffsetM, 1)}
        </Figure>
      </dl>
      <RoomState room={room} />
    </>
  );
}
