import type { TagCounts } from '@tagrange/contract';
import type { JSX } from 'preact';
import { linkTo, route } from '../../state/route';
import { formatCount } from '../../words';

const FILTERS = ['zone', 'inNoZone', 'ignored'] as const;

/** The part of the address that says which tags to list. */
export function routedFilter(): Record<string, string | undefined> {
  return Object.fromEntries(FILTERS.map((name) => [name, route.value.query.get(name) ?? undefined]));
}

/** The count of tags in each zone. Each chip narrows the page to its tags. */
export function ZoneChips({ counts }: { counts: TagCounts }): JSX.Element | null {
  const { query } = route.value;
  const chips: [label: string, count: number, filter: Record<string, string>][] = [['All', counts.tags, {}]];
  for (const { name, tags } of counts.zones) chips.push([name, tags, { zone: name }]);
  if (counts.zones.length > 0) chips.push(['Others', counts.inNoZone, { inNoZone: 'true' }]);
  if (counts.ignored > 0 || query.has('ignored')) chips.push(['Ignored', counts.ignored, { ignored: 'true' }]);
  if (chips.length === 1) return null;
  const kept = Object.fromEntries([...query].filter(([name]) => !(FILTERS as readonly string[]).includes(name)));
  return (
    <ul class="chips" aria-label="Tags by zone">
      {chips.map(([label, count, filter]) => (
        <li key={JSON.stringify(filter)}>
          <a
            href={linkTo('tags', { ...kept, ...filter })}
            aria-current={FILTERS.every((name) => (query.get(name) ?? undefined) === filter[name]) || undefined}
          >
            {label} <span>{formatCount(count)}</span>
          </a>
        </li>
      ))}
    </ul>
  );
}
