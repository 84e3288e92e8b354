import type { StoredCalibration } from '@tagrange/contract';
import type { JSX } from 'preact';
import { Card } from '../../parts/card';
import { Problem } from '../../parts/notice';
import { change } from '../../state/client';
import { canEdit } from '../../state/layout';
import { formatLength, inUnitText } from '../../state/units';
import { useAction } from '../../state/use-action';
import { countOf, formatMoment } from '../../words';
import { isOfRoom } from './of-room';

function summaryOf(version: StoredCalibration): string {
  if (isOfRoom(version)) return 'With the room';
  const { points, validation } = version;
  const maeM = validation?.maeM ?? null;
  return `${countOf(points.length, 'point')}${maeM === null ? '' : ` · error ${formatLength(maeM)}`}`;
}

export function Versions({ versions }: { versions: StoredCalibration[] }): JSX.Element {
  const action = useAction();
  const inForceId = versions.find(({ inForce }) => inForce)?.id ?? 0;
  return (
    <Card title="Refits" hint="Earlier ones are kept, so you can go back.">
      <Problem text={action.problem} />
      <ul class="rows">
        {versions.map((version) => (
          <li key={version.id}>
            <div class="spaced">
              <span class="grow">
                {formatMoment(version.fittedAt)}
                <small class="muted">{summaryOf(version)}</small>
              </span>
              {version.inForce ? (
                <span class="pill good">In force</span>
              ) : (
                <button
                  hidden={!canEdit()}
                  type="button"
                  class="small"
                  disabled={action.busy}
                  onClick={() => action.run(() => change('POST', `calibrations/${version.id}/use`))}
                >
                  {version.id < inForceId ? 'Roll back' : 'Use'}
                </button>
              )}
            </div>
            {version.reason && <small class="warn">{inUnitText(version.reason)}</small>}
          </li>
        ))}
      </ul>
    </Card>
  );
}
