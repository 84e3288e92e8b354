import type { MeasuredPoint, StoredCalibration } from '@tagrange/contract';
import { Ruler } from 'lucide-preact';
import type { JSX } from 'preact';
import { CurveChart } from '../../charts/curve-chart';
import { Card, Figure } from '../../parts/card';
import { Empty, Notice } from '../../parts/notice';
import { canEdit } from '../../state/layout';
import { linkTo } from '../../state/route';
import { formatLength, inUnitText, suggestedLength } from '../../state/units';
import type { Refitter } from '../../state/use-refit';
import { countOf, formatAge } from '../../words';
import { isOfRoom, RoomFigures } from './of-room';

/** With fewer, the error is itself too uncertain to lean on. */
const ADVISED_DISTANCES = 5;
const MAX_KINDS_SHOWN = 3;

function Figures({ calibration: { validation, nextDistanceM } }: { calibration: StoredCalibration }): JSX.Element {
  const { maeM = null, coverage95 = null, scans = 0 } = validation ?? {};
  return (
    <dl class="figures">
      <Figure title="Average error" hint={maeM === null ? 'needs more distances' : 'on distances left out of the fit'}>
        {maeM === null ? '–' : formatLength(maeM, maeM < 0.02 ? 3 : undefined)}
      </Figure>
      <Figure title="Inside the interval" hint="aim: 19 times in 20">
        {coverage95 === null ? '–' : `${Math.round(coverage95 * scans)} of ${scans}`}
      </Figure>
      <Figure title="Measure next" hint="it would help most">
        {suggestedLength(nextDistanceM)}
      </Figure>
    </dl>
  );
}

function Advice({ calibration: { points, warnings } }: { calibration: StoredCalibration }): JSX.Element {
  const distances = new Set(points.filter(({ used }) => used).map(({ distanceM }) => distanceM)).size;
  if (warnings.length > 0) {
    return (
      <Notice tone="warn">
        {warnings.map((warning) => (
          <p key={warning}>{inUnitText(warning)}</p>
        ))}
      </Notice>
    );
  }
  if (distances < ADVISED_DISTANCES) {
    return (
      <Notice tone="info">
        This antenna now gives distances. Measure {ADVISED_DISTANCES - distances} more, from near to far, to learn how
        far to trust them.
      </Notice>
    );
  }
  return (
    <Notice tone="good">
      Calibrated at {countOf(distances, 'distance')}. <a href={linkTo('tags')}>See your tags</a>, or measure more to
      improve it.
    </Notice>
  );
}

function UntaughtKinds({ calibration }: { calibration: StoredCalibration }): JSX.Element | null {
  const { reader, antenna, untaughtKinds = [] } = calibration;
  if (untaughtKinds.length === 0 || !canEdit()) return null;
  return (
    <Notice tone="info">
      {untaughtKinds.slice(0, MAX_KINDS_SHOWN).map(({ kind, tags, epc }) => (
        <p key={kind}>
          <a href={linkTo('calibrate', { reader, antenna, epc })}>Measure one tag of the kind “{kind}”</a> to narrow the
          intervals of {countOf(tags, 'tag')}.
        </p>
      ))}
    </Notice>
  );
}

interface Props {
  calibration: StoredCalibration | undefined;
  points: MeasuredPoint[];
  refit: Refitter;
}

export function Result({ calibration, points, refit }: Props): JSX.Element {
  return (
    <Card
      title="Calibration"
      hint={
        calibration && `Fitted ${isOfRoom(calibration) ? 'with the whole room ' : ''}${formatAge(calibration.fittedAt)}`
      }
    >
      {points.length > 0 && canEdit() && (
        <button type="button" class={refit.busy ? 'corner busy' : 'corner'} disabled={refit.busy} onClick={refit.start}>
          {refit.busy ? 'Fitting…' : 'Refit'}
        </button>
      )}
      {refit.problem && <Notice tone="warn">{inUnitText(refit.problem)}</Notice>}
      {calibration && isOfRoom(calibration) ? (
        <>
          <RoomFigures calibration={calibration} />
          {calibration.curve.length > 0 && <CurveChart report={calibration} />}
          <UntaughtKinds calibration={calibration} />
        </>
      ) : calibration ? (
        <>
          <Figures calibration={calibration} />
          <CurveChart report={calibration} />
          {!refit.problem && <Advice calibration={calibration} />}
          <UntaughtKinds calibration={calibration} />
        </>
      ) : (
        <Empty Icon={Ruler} title={refit.busy ? 'Fitting the first curve' : 'Not calibrated yet'}>
          <p class="muted">
            {points.length > 0 && !refit.busy
              ? 'There are points, but no fit. Press Refit.'
              : `One point is enough to get distances. With ${ADVISED_DISTANCES} or more, from near to far, you also learn how large the error is. Each takes under a minute.`}
          </p>
        </Empty>
      )}
    </Card>
  );
}
