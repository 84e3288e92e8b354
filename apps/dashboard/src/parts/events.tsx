import type { DepartureReason, SiteEvent } from '@tagrange/contract';
import type { JSX } from 'preact';
import { news } from '../state/news';
import { linkTo, withQuery } from '../state/route';
import { useLive } from '../state/use-live';
import { tagLabel } from '../words';
import { Card } from './card';
import { Moment } from './sighting';

const DEPARTURES: Record<DepartureReason, (zone: string | null) => string> = {
  left: (zone) => `left ${zone}`,
  'not-heard': (zone) => `is no longer heard in ${zone}`,
  'layout-changed': (zone) => `is out of ${zone}, since the zones changed`,
  ignored: (zone) => `is now ignored, and was in ${zone}`,
  expired: (zone) => `was forgotten, and was last in ${zone}`,
};

function wordsFor(event: SiteEvent): string {
  switch (event.event) {
    case 'arrived':
      return `arrived in ${event.to}`;
    case 'moved':
      return `moved to ${event.to}`;
    case 'departed':
      return DEPARTURES[event.reason ?? 'left'](event.from);
    case 'crossed':
      return `crossed ${event.gate}, ${event.direction === 'left-to-right' ? 'with' : 'against'} its arrow`;
    case 'reader-down':
      return 'went down';
    case 'reader-up':
      return 'is back';
  }
}

function Subject({ event, isLinked }: { event: SiteEvent; isLinked: boolean }): JSX.Element {
  if ('reader' in event) return <strong>Reader {event.reader}</strong>;
  const name = <strong>{tagLabel(event)}</strong>;
  return isLinked ? <a href={linkTo('map', { epc: event.epc })}>{name}</a> : name;
}

/** The newest events of one tag, or of the whole site. */
export function RecentEvents({ epc, limit }: { epc?: string; limit: number }): JSX.Element | null {
  const events = useLive<SiteEvent[]>(withQuery('event-log', { epc, limit }), [news.event.value]).data;
  if (!events?.length) return null;
  return (
    <Card title="Recent events">
      <ul class="rows events">
        {events.map((event) => (
          <li key={event.id}>
            <div class="spaced">
              <span>
                <Subject event={event} isLinked={!epc} /> {wordsFor(event)}
              </span>
              <span class="muted">
                <Moment time={event.time} />
              </span>
            </div>
          </li>
        ))}
      </ul>
    </Card>
  );
}
