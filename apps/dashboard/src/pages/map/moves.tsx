import type { ZoneEvent } from '@tagrange/contract';
import type { JSX } from 'preact';
import { Card } from '../../parts/card';
import { withQuery } from '../../state/route';
import { useLive } from '../../state/use-live';
import { formatAge, formatMoment, shortEpc } from '../../words';

const MOVES_SHOWN = 4;

function wordsFor({ event, from, to }: ZoneEvent): string {
  return { arrived: `arrived in ${to}`, moved: `moved to ${to}`, departed: `left ${from}` }[event];
}

export function Moves({ epc }: { epc: string | undefined }): JSX.Element | null {
  const events = useLive<ZoneEvent[]>(withQuery('zone-events', { epc, limit: MOVES_SHOWN }), 4000).data;
  if (!events?.length) return null;
  return (
    <Card title="Recent moves">
      <ul class="rows moves">
        {events.map((event, index) => (
          <li key={index}>
            <div class="spaced">
              <span>
                <strong>{event.name ?? shortEpc(event.epc)}</strong> {wordsFor(event)}
              </span>
              <time class="muted" dateTime={event.time} title={formatMoment(event.time)}>
                {formatAge(event.time)}
              </time>
            </div>
          </li>
        ))}
      </ul>
    </Card>
  );
}
