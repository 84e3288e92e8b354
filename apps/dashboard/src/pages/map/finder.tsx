import type { MapTag, TagSummary } from '@tagrange/contract';
import type { JSX } from 'preact';
import { TagSearch } from '../../parts/search';
import { Who } from '../../parts/who';
import { layout } from '../../state/layout';
import { news } from '../../state/news';
import { amendRoute, linkTo, route, withQuery } from '../../state/route';
import { formatLength } from '../../state/units';
import { useLive } from '../../state/use-live';
import { countOf, formatCount, zoneText } from '../../words';

const MAX_ENTRIES = 50;

function Entry({ tag }: { tag: TagSummary | MapTag }): JSX.Element {
  const { epc, zone, radius95M, stale, moving } = tag;
  const isChosen = route.value.query.get('epc') === epc;
  const isZoned = layout().settings.zones.length > 0 || radius95M === null;
  const where = 'likelyZone' in tag ? zoneText(tag) : (zone ?? 'In no zone');
  return (
    <li>
      <a
        class="entry"
        href={linkTo('map', { ...Object.fromEntries(route.value.query), epc: isChosen ? undefined : epc })}
        aria-current={isChosen || undefined}
      >
        <span class={`swatch ${stale || radius95M === null ? 'unheard' : moving ? 'moving' : 'tag'}`} />
        <Who epc={epc}>{isZoned && where}</Who>
        {radius95M !== null && <span class="muted">±{formatLength(radius95M, 1)}</span>}
      </a>
    </li>
  );
}

/** The list beside the map, which also serves the keyboard: what the search finds, or the tags of one cluster. */
export function Finder({ group, onUngroup }: { group: MapTag[] | undefined; onUngroup: () => void }): JSX.Element {
  const search = route.value.query.get('search') ?? '';
  const found = useLive<TagSummary[]>(withQuery('find', { search: search.trim(), limit: MAX_ENTRIES }), [
    news.tags.value,
    news.layout.value,
  ]);
  const tags = group?.slice(0, MAX_ENTRIES) ?? found.data ?? [];
  const total = group?.length ?? found.total ?? 0;
  return (
    <section class="card finder" aria-label="Find a tag">
      <TagSearch
        value={search}
        onChange={(text) => {
          onUngroup();
          amendRoute({ search: text });
        }}
      />
      <p class="spaced muted">
        <span>
          {found.data && countOf(total, 'tag')}
          {group ? ' here' : search && ' found'}
        </span>
        {group && (
          <button type="button" class="link" onClick={onUngroup}>
            Show all
          </button>
        )}
      </p>
      <ul class="entries">
        {tags.map((tag) => (
          <Entry key={tag.epc} tag={tag} />
        ))}
        {total > MAX_ENTRIES && (
          <li class="more muted">
            {group ? 'Zoom in' : 'Search'} to find the other {formatCount(total - MAX_ENTRIES)}.
          </li>
        )}
      </ul>
    </section>
  );
}
