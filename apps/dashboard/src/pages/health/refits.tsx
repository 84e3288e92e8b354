import type { Status, StoredRoom } from '@tagrange/contract';
import type { JSX } from 'preact';
import { Card } from '../../parts/card';
import { Notice, Problem } from '../../parts/notice';
import { RoomState } from '../../parts/room-state';
import { change } from '../../state/client';
import { canEdit, layout } from '../../state/layout';
import { news } from '../../state/news';
import { linkTo } from '../../state/route';
import { inUnitText } from '../../state/units';
import { useAction } from '../../state/use-action';
import { useLive } from '../../state/use-live';
import { formatAge, formatMoment } from '../../words';

function Moment({ time, otherwise }: { time: string | null | undefined; otherwise: string }): JSX.Element {
  return (
    <dd>
      {time ? (
        <>
          {formatAge(time)} <span class="muted">{formatMoment(time)}</span>
        </>
      ) : (
        otherwise
      )}
    </dd>
  );
}

export function Refits({
  status: { lastRefit, nextRefitAt, refitting, measuredScans },
}: {
  status: Status;
}): JSX.Element {
  const action = useAction();
  const room = useLive<StoredRoom[]>('rooms', [news.calibration.value]).data?.find(({ inForce }) => inForce);
  const busy = action.busy || refitting;
  return (
    <Card title="Refits" hint="Each one relearns the calibrations from all that is known by then.">
      <dl class="settings">
        <dt>Last</dt>
        <Moment time={lastRefit?.finishedAt} otherwise="None yet" />
        <dt>Next</dt>
        <Moment time={nextRefitAt} otherwise="None is scheduled" />
      </dl>
      <Problem text={action.problem ?? lastRefit?.error ?? undefined} />
      {room && <RoomState room={room} />}
      {lastRefit?.room?.reason && (
        <Notice tone="warn">The room’s last refit is not in force. {inUnitText(lastRefit.room.reason)}</Notice>
      )}
      <div class="actions" hidden={!canEdit()}>
        {measuredScans === 0 && !layout().settings.room.selfCalibrate ? (
          <a class="button" href={linkTo('setup', { step: 'calibration' })}>
            Calibrate the room
          </a>
        ) : (
          <button type="button" disabled={busy} onClick={() => action.run(() => change('POST', 'refits'))}>
            {busy ? 'Refitting…' : 'Refit now'}
          </button>
        )}
      </div>
    </Card>
  );
}
