import type { TagCounts, TagSummary } from '@tagrange/contract';
import { SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { PageHead } from '../../parts/card';
import { NothingYet } from '../../parts/nothing-yet';
import { Empty, Notice, Waiting } from '../../parts/notice';
import { Outages } from '../../parts/outages';
import { TagSearch } from '../../parts/search';
import { canEdit, layout } from '../../state/layout';
import { news, status } from '../../state/news';
import { amendRoute, linkTo, replaceRoute, route, withQuery } from '../../state/route';
import { useLive } from '../../state/use-live';
import { countOf, formatCount } from '../../words';
import { TagList } from './list';
import { routedOrder } from './sort-heads';
import { routedFilter, ZoneChips } from './zone-chips';

/** Only the rows near the scroll position are fetched, so the cost is the same with any number of tags. */
const WINDOW_ROWS = 300;
const WINDOW_STEP = 100;

function Uncalibrated(): JSX.Element | null {
  if (!status.value?.reads || status.value.calibratedAntennas > 0 || !canEdit()) return null;
  return (
    <Notice tone="info">
      Reads are coming in. <a href={linkTo('setup')}>Finish setting up</a> to see tags on a map, or{' '}
      <a href={linkTo('calibrate')}>calibrate the antenna</a> with a tape measure for distances alone.
    </Notice>
  );
}

function Listing({ counts }: { counts: TagCounts }): JSX.Element {
  const search = route.value.query.get('search') ?? '';
  const [topRow, setTopRow] = useState(0);
  const offset = Math.max(0, Math.floor(topRow / WINDOW_STEP) - 1) * WINDOW_STEP;
  const { sort, descending } = routedOrder();
  const wanted = { search: search.trim(), ...routedFilter(), sort, descending };
  const tags = useLive<TagSummary[]>(withQuery('find', { ...wanted, offset, limit: WINDOW_ROWS }), [
    news.tags.value,
    news.sightings.value,
    news.layout.value,
  ]);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    scroller.current?.scrollTo(0, 0);
    setTopRow(0);
  }, [JSON.stringify(wanted)]);
  if (!tags.data) return <Waiting on={tags} />;

  const loaded = new URLSearchParams(tags.path?.split('?')[1]);
  const total = tags.total ?? 0;
  const quiet = counts.stale > 0 ? `, of which ${formatCount(counts.stale)} not heard lately` : '';
  return (
    <div class="fill">
      <PageHead
        title="Tags"
        hint={loaded.has('search') ? `${countOf(total, 'tag')} found` : `${countOf(counts.tags, 'tag')}${quiet}`}
      >
        <TagSearch value={search} onChange={(text) => amendRoute({ search: text })} />
      </PageHead>
      <Outages />
      <Uncalibrated />
      <ZoneChips counts={counts} />
      {total === 0 ? (
        <div class="card">
          <Empty Icon={SearchX} title={loaded.has('search') ? 'No tag matches' : 'No tag is here'}>
            <p class="muted">{loaded.has('search') && 'Try any part of a name, an EPC, a kind or a zone.'}</p>
          </Empty>
        </div>
      ) : (
        <TagList
          tags={tags.data}
          offset={Number(loaded.get('offset'))}
          total={total}
          topRow={topRow}
          onScroll={setTopRow}
          scroller={scroller}
          counts={counts}
        />
      )}
    </div>
  );
}

export function TagsPage(): JSX.Element {
  const counts = useLive<TagCounts>('find/counts', [news.tags.value, news.layout.value]);
  const hasHeard = Boolean(status.value?.tags);
  // A newcomer who opens the bare address lands in the guide.
  useEffect(() => {
    if (!location.hash && !hasHeard && canEdit() && layout().settings.readers.length === 0) replaceRoute('setup');
  }, []);
  if (!counts.data) return <Waiting on={counts} />;
  if (counts.data.tags + counts.data.ignored > 0) return <Listing counts={counts.data} />;
  return hasHeard ? <p class="absent">Reads have arrived. Working out the first estimates…</p> : <NothingYet />;
}
