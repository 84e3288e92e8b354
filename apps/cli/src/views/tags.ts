import type { Page, SiteEvent, TagCounts, TagSummary } from '@tagrange/contract';
import { table } from '../output';
import { placeText } from './positions';
import { antennaName, clockTime, counted, metres } from './words';

function zoneOf({ zone, likelyZone, stale }: TagSummary): string {
  if (likelyZone === null) return zone ?? '-';
  return `${stale ? 'last seen in' : 'probably'} ${likelyZone}`;
}

function placeOf({ positionM, radius95M, nearest, moving }: TagSummary): string {
  if (positionM) return `${placeText(positionM)} within ${metres(radius95M)}${moving ? ', moving' : ''}`;
  if (nearest) return `${metres(nearest.distanceM)} from ${antennaName(nearest)}`;
  return moving ? 'moving' : '-';
}

export function tagsView({ items, total }: Page<TagSummary>): string {
  if (total === 0) return 'No tag was found. "tagrange status" shows what has arrived.';
  const rows = items.map((tag) => {
    const seen = tag.lastSeenAt === null ? 'never' : `${clockTime(tag.lastSeenAt)}${tag.stale ? ', stale' : ''}`;
    return [tag.name ?? '-', tag.epc, tag.kind ?? '-', zoneOf(tag), placeOf(tag), seen];
  });
  const more = total > items.length ? `\n\nThese are ${items.length} of ${counted(total, 'tag')}.` : '';
  return table(['Name', 'EPC', 'Kind', 'Zone', 'Place', 'Last seen (UTC)'], rows) + more;
}

export function countsView({ zones, inNoZone, tags }: TagCounts): string {
  return table(
    ['Zone', 'Tags'],
    [...zones.map((zone) => [zone.name, zone.tags]), ['(in no zone)', inNoZone], ['(all)', tags]],
  );
}

function detailOf(event: SiteEvent): string {
  if ('reader' in event) return event.reason ?? '';
  if ('gate' in event) return `${event.gate}, ${event.direction}`;
  const { from, to, reason } = event;
  return [from !== null && `from ${from}`, to !== null && `to ${to}`, reason && `(${reason})`]
    .filter(Boolean)
    .join(' ');
}

export function eventsView(events: SiteEvent[]): string {
  if (events.length === 0) return 'There are no events. They are recorded while "tagrange serve" runs.';
  const rows = events.map((event) => [
    clockTime(event.time),
    'epc' in event ? (event.name ?? event.epc) : event.reader,
    event.event,
    detailOf(event),
  ]);
  return table(['Time (UTC)', 'Tag or reader', 'Event', ''], rows);
}
