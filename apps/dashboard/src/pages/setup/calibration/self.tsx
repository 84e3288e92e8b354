import type { StoredRoom } from '@tagrange/contract';
import type { JSX } from 'preact';
import { Card } from '../../../parts/card';
import { InConfig } from '../../../parts/fields';
import { Notice, Problem } from '../../../parts/notice';
import { RoomState } from '../../../parts/room-state';
import { change } from '../../../state/client';
import { changeLayout, isInConfig, layout } from '../../../state/layout';
import { linkTo } from '../../../state/route';
import { inUnitText } from '../../../state/units';
import { useAction } from '../../../state/use-action';
import type { Refitter } from '../../../state/use-refit';

function Missing(): JSX.Element | null {
  const { antennas, settings } = layout();
  const [step, advice] = !settings.room.boundsM
    ? ['plan', 'give the size of the room']
    : antennas.filter(({ placeM }) => placeM).length < 3
      ? ['antennas', 'place three antennas']
      : [];
  return step ? (
    <Notice tone="info">
      First <a href={linkTo('setup', { step })}>{advice}</a>.
    </Notice>
  ) : null;
}

export function SelfCalibration({ rooms, refit }: { rooms: StoredRoom[]; refit: Refitter }): JSX.Element {
  const room = rooms.find(({ inForce }) => inForce);
  const { antennas, settings } = layout();
  const { selfCalibrate = false, boundsM } = settings.room;
  const isFixed = isInConfig('room', 'selfCalibrate');
  const isReady = boundsM !== undefined && antennas.filter(({ placeM }) => placeM).length >= 3;
  const action = useAction();
  const turn = (isOn: boolean): Promise<void> => changeLayout({ room: { selfCalibrate: isOn } });
  async function begin(): Promise<void> {
    if (!selfCalibrate && !room && !isFixed) await turn(true);
    refit.start();
  }
  return (
    <Card
      title="Let the room calibrate itself"
      hint="It learns from the tags that are lying about, with no tape measure. Spread twenty or more around the room."
    >
      <Missing />
      {room && <RoomState room={room} />}
      {refit.problem && <Notice tone="warn">{inUnitText(refit.problem)}</Notice>}
      <Problem text={action.problem} />
      <div class="actions">
        <button
          type="button"
          class={refit.busy ? 'busy' : room ? undefined : 'primary'}
          disabled={refit.busy || !isReady}
          onClick={() => action.run(begin)}
        >
          {refit.busy ? 'Calibrating…' : room ? 'Calibrate again' : 'Calibrate now'}
        </button>
        {room && rooms.some(({ id, promoted }) => promoted && id < room.id) && (
          <button type="button" onClick={() => action.run(() => change('POST', 'rooms/rollback'))}>
            Roll back
          </button>
        )}
      </div>
      {(room || selfCalibrate || isFixed) && (
        <label class="check">
          <input
            type="checkbox"
            checked={selfCalibrate}
            disabled={isFixed}
            onChange={() => action.run(() => turn(!selfCalibrate))}
          />
          Learn from unmeasured tags at every refit
        </label>
      )}
      {isFixed && <InConfig />}
    </Card>
  );
}
