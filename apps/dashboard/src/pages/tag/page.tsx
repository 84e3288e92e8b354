import type { Estimate } from '@tagrange/contract';
import { ChevronLeft, SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import { PageHead } from '../../parts/card';
import { Age, distanceText, StatusPill } from '../../parts/estimate';
import { Empty, Notice, Waiting } from '../../parts/notice';
import { useLayout, useNames } from '../../state/layout';
import { isRoutedAntenna, linkTo, replaceRoute, route } from '../../state/route';
import { formatInterval, inUnitText } from '../../state/units';
import { useLive } from '../../state/use-live';
import { antennaName } from '../../words';
import { Plots } from './plots';

function AntennaChoice({ estimate, isChosen }: { estimate: Estimate; isChosen: boolean }): JSX.Element {
  const { epc, reader, antenna, intervalM, stale } = estimate;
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
      <span class="value">{distanceText(estimate)}</span>
      <span class="muted">{intervalM ? `95%: ${formatInterval(intervalM)}` : 'No distance'}</span>
      <span class="muted">
        Heard <Age estimate={estimate} />
      </span>
    </button>
  );
}

function Tag({ estimates }: { estimates: Estimate[] }): JSX.Element {
  const chosen = estimates.find(isRoutedAntenna) ?? estimates[0];
  const { epc, reader, antenna, status, reason } = chosen;
  const name = useNames().get(epc);
  const calibrate = linkTo('calibrate', { epc, reader, antenna });
  return (
    <>
      <PageHead title={name ?? epc} hint={name && <code>{epc}</code>}>
        <div class="actions">
          {useLayout().antennas.length > 0 && (
            <a class="button" href={linkTo('map', { epc })}>
              Show on the map
            </a>
          )}
          <a class={status === 'uncalibrated' ? 'button primary' : 'button'} href={calibrate}>
            Calibrate with this tag
          </a>
        </div>
      </PageHead>
      <fieldset class="readings" aria-label="Antenna">
        {estimates.map((estimate) => (
          <AntennaChoice key={antennaName(estimate)} estimate={estimate} isChosen={estimate === chosen} />
        ))}
      </fieldset>
      {reason && <Notice tone={status === 'moving' ? 'info' : 'warn'}>{inUnitText(reason)}</Notice>}
      <Plots key={antennaName(chosen)} link={{ epc, reader, antenna }} />
    </>
  );
}

function Found({ epc }: { epc: string }): JSX.Element {
  const estimates = useLive<Estimate[]>(`tags/${encodeURIComponent(epc)}`);
  if (estimates.error?.status === 404) {
    return (
      <div class="card">
        <Empty Icon={SearchX} title="This tag has not been heard">
          <p class="muted">
            <code>{epc}</code> will show here when a reader sees it.
          </p>
        </Empty>
      </div>
    );
  }
  return estimates.data ? <Tag estimates={estimates.data} /> : <Waiting on={estimates} />;
}

export function TagPage(): JSX.Element {
  const epc = route.value.query.get('epc') || '?';
  return (
    <>
      <a class="back" href={linkTo('tags')}>
        <ChevronLeft size={16} />
        All tags
      </a>
      <Found key={epc} epc={epc} />
    </>
  );
}
