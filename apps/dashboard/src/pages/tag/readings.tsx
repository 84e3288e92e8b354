import type { Estimate } from '@tagrange/contract';
import type { JSX } from 'preact';
import { Age, distanceText, StatusPill } from '../../parts/estimate';
import { Notice } from '../../parts/notice';
import { canEdit } from '../../state/layout';
import { useEstimateNews } from '../../state/news';
import { isRoutedAntenna, linkTo, replaceRoute } from '../../state/route';
import { formatInterval, formatLength, inUnitText } from '../../state/units';
import { useLive } from '../../state/use-live';
import { antennaName, portName } from '../../words';
import { Plots } from './plots';

function speedText(velocityMps: number): string {
  return `${formatLength(Math.abs(velocityMps))}/s ${velocityMps > 0 ? 'away' : 'closer'}`;
}

function AntennaChoice({ estimate, isChosen }: { estimate: Estimate; isChosen: boolean }): JSX.Element {
  const { epc, reader, antenna, stale, motion } = estimate;
  const { intervalM } = motion ?? estimate;
  const velocityMps = stale ? null : (motion?.velocityMps ?? null);
  return (
    <button
      type="button"
      class={stale ? 'card reading stale' : 'card reading'}
      aria-pressed={isChosen}
      onClick={() => replaceRoute('tag', { epc, reader, antenna })}
    >
      <span class="spaced">
        <strong>{antennaName(estimate)}</strong>
        <StatusPill estimate={estimate} />
      </span>
      <span class="value">{distanceText(motion ?? estimate)}</span>
      <span class="muted">{intervalM ? `95%: ${formatInterval(intervalM)}` : 'No distance'}</span>
      <span class="muted">
        {velocityMps === null ? (
          <>
            Heard <Age estimate={estimate} />
          </>
        ) : (
          speedText(velocityMps)
        )}
      </span>
    </button>
  );
}

/** What the calibration knows of this tag, and so why its interval is as wide as it is. */
function Trust({ estimate }: { estimate: Estimate }): JSX.Element {
  const { epc, reader, antenna, status, taught, kind, extrapolated } = estimate;
  const untaught = kind
    ? `No tag of the kind “${kind}” has been measured, so the interval allows for how tags differ. One measurement would narrow it for them all.`
    : 'This tag has not been measured, so the interval allows for how tags differ.';
  const sentences = {
    tag: 'This tag has been measured.',
    kind: `Another tag of the kind “${kind}” has been measured, which narrows this one’s interval.`,
    none: untaught,
  };
  return (
    <p class="muted trust">
      {status === 'ok' && taught && sentences[taught]}{' '}
      {extrapolated && 'It lies outside the distances that were measured, which widens the interval. '}
      {canEdit() && <a href={linkTo('calibrate', { epc, reader, antenna })}>Calibrate with this tag</a>}
    </p>
  );
}

/** What each antenna makes of the tag, and the plots of the chosen one. */
export function Readings({ epc }: { epc: string }): JSX.Element | null {
  const changes = useEstimateNews(epc);
  const estimates = useLive<Estimate[]>(`tags/${epc}`, [changes]).data;
  if (!estimates) return null;
  const chosen = estimates.find(isRoutedAntenna) ?? estimates[0];
  const { reader, antenna, status, reason, motion, warnings = [] } = chosen;
  return (
    <>
      <h2 class="section">From each antenna</h2>
      <fieldset class="readings" aria-label="Antenna">
        {estimates.map((estimate) => (
          <AntennaChoice key={portName(estimate)} estimate={estimate} isChosen={estimate === chosen} />
        ))}
      </fieldset>
      {reason && !motion?.intervalM && (
        <Notice tone={status === 'moving' ? 'info' : 'warn'}>{inUnitText(reason)}</Notice>
      )}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {inUnitText(warning)}
        </Notice>
      ))}
      {status !== 'moving' && <Trust estimate={chosen} />}
      <Plots key={portName(chosen)} link={{ epc, reader, antenna }} changes={changes} isMoving={status === 'moving'} />
    </>
  );
}
