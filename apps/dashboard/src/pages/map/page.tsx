import type { Position } from '@tagrange/contract';
import { MapPinned } from 'lucide-preact';
import type { JSX } from 'preact';
import { Legend } from '../../charts/legend';
import { Card, PageHead } from '../../parts/card';
import { Empty, Waiting } from '../../parts/notice';
import { useLayout } from '../../state/layout';
import { linkTo, route, withQuery } from '../../state/route';
import { formatLength, inUnitText } from '../../state/units';
import { useLive } from '../../state/use-live';
import { antennaName, countOf, formatCount, formatPercent } from '../../words';
import { Moves } from './moves';
import { Plan } from './plan';
import { choiceLink, lookOf } from './tag-mark';

const MAX_TAGS = 200;
const NOTABLE_PROBABILITY = 0.05;

const EXAMPLE = `room:
  boundsM: [[0, 0], [12, 8]]
readers:
  - name: dock
    antennas:
      - { port: 1, positionM: [0, 0] }
      - { port: 2, positionM: [12, 0] }
      - { port: 3, positionM: [6, 8] }`;

function NoAntennas(): JSX.Element {
  return (
    <div class="card narrow">
      <Empty Icon={MapPinned} title="Say where the antennas are">
        <p class="muted">
          Measure each antenna’s place from one corner of the room, in metres. Put it in <code>tagrange.yaml</code> and
          restart. Three calibrated antennas, not in a line, place a tag.
        </p>
      </Empty>
      <pre>{EXAMPLE}</pre>
    </div>
  );
}

function whereabouts({ status, solutions, zones, ring }: Position): string {
  if (status === 'ambiguous') return `One of ${solutions.length} places`;
  if (status !== 'ok') return ring ? `${formatLength(ring.radiusM)} from one antenna` : 'Not located';
  return zones[0]?.probability >= NOTABLE_PROBABILITY
    ? `${zones[0].name}, ${formatPercent(zones[0].probability)} likely`
    : 'In no zone';
}

function Particulars({ position: { epc, positionM, reason, zones, antennas } }: { position: Position }): JSX.Element {
  const others = zones
    .filter(({ probability }, rank) => rank > 0 && probability >= NOTABLE_PROBABILITY)
    .map(({ name, probability }) => `${name} (${formatPercent(probability)})`);
  const dissenters = antennas.filter(({ disagrees }) => disagrees).map(antennaName);
  return (
    <div class="particulars">
      {positionM && (
        <p>
          At x {formatLength(positionM[0])}, y {formatLength(positionM[1])}, from {countOf(antennas.length, 'antenna')}.
        </p>
      )}
      {others.length > 0 && <p>It may also be in {others.join(', ')}.</p>}
      {dissenters.length > 0 && <p>{dissenters.join(', ')} disagrees with the others, and had little say.</p>}
      {reason && <p>{inUnitText(reason)}</p>}
      <a href={linkTo('tag', { epc })}>Open this tag’s page</a>
    </div>
  );
}

function Entry({ position, isChosen }: { position: Position; isChosen: boolean }): JSX.Element {
  const { epc, name, status, radius95M, stale } = position;
  const isZoned = useLayout().zones.length > 0 || status !== 'ok';
  return (
    <li class={lookOf(position, isChosen)}>
      <a class="entry" href={choiceLink(epc, isChosen)} aria-current={isChosen || undefined}>
        <span class="swatch" />
        <span class="who">
          {name ? (
            <strong>{name}</strong>
          ) : (
            <span class="epc">
              <bdi>{epc}</bdi>
            </span>
          )}
          <span class="muted">
            {[isZoned && whereabouts(position), stale && 'not heard lately'].filter(Boolean).join(' · ')}
          </span>
        </span>
        {status === 'ok' && radius95M !== null && <span class="muted">±{formatLength(radius95M, 1)}</span>}
      </a>
      {isChosen && <Particulars position={position} />}
    </li>
  );
}

function Room(): JSX.Element {
  const chosen = route.value.query.get('epc');
  const { zones } = useLayout();
  const page = useLive<Position[]>(withQuery('positions', { limit: MAX_TAGS }));
  const isBeyond = chosen !== null && page.data?.every(({ epc }) => epc !== chosen);
  const extra = useLive<Position>(isBeyond ? `tags/${encodeURIComponent(chosen)}/position` : null).data;
  if (!page.data) return <Waiting on={page} />;
  const positions = isBeyond && extra?.epc === chosen ? [extra, ...page.data] : page.data;
  const total = page.total ?? 0;
  return (
    <div class="map">
      <div class="card">
        <Plan positions={positions} chosen={chosen} />
        <Legend
          entries={{
            antenna: 'Antenna',
            zone: zones.length > 0 && 'Zone',
            good: 'Likeliest place',
            area: '95% region',
          }}
        />
      </div>
      <div class="stack">
        <Card
          title={countOf(total, 'tag')}
          hint={total > MAX_TAGS && `The first ${formatCount(MAX_TAGS)} are drawn. Find any other under Tags.`}
        >
          {total === 0 && <p class="absent">None of these antennas has heard a tag yet.</p>}
          <ul class="entries">
            {positions.map((position) => (
              <Entry key={position.epc} position={position} isChosen={position.epc === chosen} />
            ))}
          </ul>
        </Card>
        {zones.length > 0 && <Moves epc={positions.find(({ epc }) => epc === chosen)?.epc} />}
      </div>
    </div>
  );
}

export function MapPage(): JSX.Element {
  return (
    <>
      <PageHead title="Map" hint="19 times in 20, a tag is in its shaded region." />
      {useLayout().antennas.length > 0 ? <Room /> : <NoAntennas />}
    </>
  );
}
