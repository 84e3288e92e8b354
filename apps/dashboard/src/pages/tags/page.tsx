import type { Estimate, Status } from '@tagrange/contract';
import { SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { PageHead } from '../../parts/card';
import { ConnectReader } from '../../parts/connect-reader';
import { Empty, Notice, Waiting } from '../../parts/notice';
import { TagSearch } from '../../parts/search';
import { linkTo, replaceRoute, route, withQuery } from '../../state/route';
import { useLive } from '../../state/use-live';
import { countOf } from '../../words';
import { TagList } from './list';

/** Only the rows near the scroll position are fetched, so the cost is the same with any number of tags. */
const WINDOW_ROWS = 300;
const WINDOW_STEP = 100;

function Uncalibrated({ estimates }: { estimates: Estimate[] }): JSX.Element | null {
  const first = estimates.find(({ status, stale }) => status === 'uncalibrated' && !stale);
  if (!first || estimates.some(({ calibrationId }) => calibrationId !== null)) return null;
  return (
    <Notice tone="info">
      Reads are coming in. To turn them into distances,{' '}
      <a href={linkTo('calibrate', { reader: first.reader, antenna: first.antenna })}>calibrate the antenna</a> with a
      tag and a tape measure.
    </Notice>
  );
}

function NoEstimates({ status }: { status: Status }): JSX.Element {
  if (status.tags === 0) return <ConnectReader rejected={status.rejected} />;
  return <p class="absent">Reads have arrived. Working out the first estimates…</p>;
}

export function TagsPage(): JSX.Element {
  const search = route.value.query.get('search') ?? '';
  const [topRow, setTopRow] = useState(0);
  const offset = Math.max(0, Math.floor(topRow / WINDOW_STEP) - 1) * WINDOW_STEP;
  const tags = useLive<Estimate[]>(withQuery('tags', { search: search.trim(), offset, limit: WINDOW_ROWS }));
  const health = useLive<Status>('status');
  const status = health.data;
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    scroller.current?.scrollTo(0, 0);
    setTopRow(0);
  }, [search]);
  if (!tags.data) return <Waiting on={tags} />;
  if (!status) return <Waiting on={health} />;

  const loaded = new URLSearchParams(tags.path?.split('?')[1]);
  const total = tags.total ?? 0;
  if (total === 0 && !loaded.has('search')) return <NoEstimates status={status} />;
  const hint = loaded.has('search')
    ? `${countOf(total, 'row')} found`
    : `${countOf(status.tags, 'tag')}, with a row for each antenna`;
  return (
    <div class="fill">
      <PageHead title="Tags" hint={hint}>
        <TagSearch value={search} onChange={(text) => replaceRoute('tags', { search: text })} />
      </PageHead>
      <Uncalibrated estimates={tags.data} />
      {total === 0 ? (
        <div class="card">
          <Empty Icon={SearchX} title="No tag matches">
            <p class="muted">Try any part of a name or an EPC.</p>
          </Empty>
        </div>
      ) : (
        <TagList
          estimates={tags.data}
          offset={Number(loaded.get('offset'))}
          total={total}
          topRow={topRow}
          onScroll={setTopRow}
          scroller={scroller}
        />
      )}
    </div>
  );
}
