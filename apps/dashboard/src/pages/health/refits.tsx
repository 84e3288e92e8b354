import type { RefitOutcome, Status } from '@tagrange/contract';
import type { JSX } from 'preact';
import { Card } from '../../parts/card';
import { Problem } from '../../parts/notice';
import { change } from '../../state/client';
import { linkTo } from '../../state/route';
import { formatLength, inUnitText } from '../../state/units';
import { useAction } from '../../state/use-action';
import { antennaName, formatAge, formatMoment } from '../../words';

const OUTCOMES = {
  promoted: ['Put in force', 'good'],
  'not-promoted': ['Not put in force', 'warn'],
  failed: ['Failed', 'bad'],
};

function Outcome({ result }: { result: RefitOutcome }): JSX.Element {
  const { reader, antenna, outcome, maeM, reason, warnings } = result;
  const [label, tone] = OUTCOMES[outcome];
  return (
    <li>
      <div class="spaced">
        <a class="grow" href={linkTo('calibrate', { reader, antenna })}>
          {antennaName(result)}
        </a>
        {maeM !== null && <span class="muted">error {formatLength(maeM)}</span>}
        <span class={`pill ${tone}`}>{label}</span>
      </div>
      {[reason, ...warnings].map(
        (text) =>
          text && (
            <small key={text} class="warn">
              {inUnitText(text)}
            </small>
          ),
      )}
    </li>
  );
}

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
  const busy = action.busy || refitting;
  return (
    <Card title="Refits" hint="Each one relearns the calibrations from the measured distances.">
      <dl class="settings">
        <dt>Last</dt>
        <Moment time={lastRefit?.finishedAt} otherwise="None yet" />
        <dt>Next</dt>
        <Moment time={nextRefitAt} otherwise="None is scheduled" />
      </dl>
      <Problem text={action.problem ?? lastRefit?.error ?? undefined} />
      <ul class="rows">
        {lastRefit?.antennas.map((result) => (
          <Outcome key={antennaName(result)} result={result} />
        ))}
      </ul>
      <div class="actions">
        {measuredScans === 0 && !lastRefit?.antennas.length ? (
          <a class="button" href={linkTo('calibrate')}>
            Calibrate an antenna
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
