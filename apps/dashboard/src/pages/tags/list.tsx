import type { TagCounts, TagSummary } from '@tagrange/contract';
import type { JSX, RefObject } from 'preact';
import { useMemo } from 'preact/hooks';
import { LastSeen, placeText } from '../../parts/sighting';
import { Who } from '../../parts/who';
import { linkTo } from '../../state/route';
import { useSize } from '../../state/use-size';
import { zoneText } from '../../words';
import { SortHeads } from './sort-heads';
import { useRowKeys } from './use-row-keys';

const OVERSCAN_ROWS = 8;
/** Browsers cap an element's height near 17 million pixels. Search finds the rows beyond. */
const MAX_ROWS = 200_000;
const PHONE_PX = 720;

function Row({ tag }: { tag: TagSummary }): JSX.Element {
  const { epc, kind, zone, moving, stale } = tag;
  const [place, doubt] = placeText(tag);
  return (
    <a class={stale ? 'tag-row stale' : 'tag-row'} href={linkTo('tag', { epc })}>
      <Who epc={epc} />
      <span class="kind">{kind}</span>
      <span class={zone === null ? 'zone-cell muted' : 'zone-cell'}>
        <span>{zoneText(tag)}</span>
        {moving && <span class="pill warn">Moving</span>}
      </span>
      <span class="place">
        {moving && <span class="pill warn">Moving</span>} {place}{' '}
        <span class="muted">{place ? doubt : 'Not known'}</span>
      </span>
      <span class="age">
        <LastSeen tag={tag} />
      </span>
    </a>
  );
}

/** Preact skips an element that it has seen before, so scrolling draws only the rows that come into view. */
function KeptRow({ tag }: { tag: TagSummary }): JSX.Element {
  return useMemo(() => <Row tag={tag} />, [tag]);
}

interface Props {
  /** The rows from `offset` on. */
  tags: TagSummary[];
  offset: number;
  total: number;
  topRow: number;
  onScroll: (topRow: number) => void;
  scroller: RefObject<HTMLDivElement>;
  counts: TagCounts;
}

/** Draws only the rows in view. */
export function TagList({ tags, offset, total, topRow, onScroll, scroller, counts }: Props): JSX.Element {
  const { ref, width, height } = useSize<HTMLDivElement>();
  const rowPx = width < PHONE_PX ? 68 : 56;
  const rows = Math.min(total, MAX_ROWS);
  const moveFocus = useRowKeys(scroller, rows, rowPx);
  const from = Math.max(0, topRow - OVERSCAN_ROWS);
  const to = Math.min(rows, topRow + Math.ceil(height / rowPx) + OVERSCAN_ROWS);
  // A column that would be empty in every row is left out.
  const classes = ['card tag-list', counts.kinds.length === 0 && 'no-kinds', counts.zones.length === 0 && 'no-zones'];
  return (
    <div class={classes.filter(Boolean).join(' ')} ref={ref}>
      <div
        class="scroller"
        ref={scroller}
        onScroll={(event) => onScroll(Math.floor(event.currentTarget.scrollTop / rowPx))}
      >
        <SortHeads />
        <ul aria-label="Tags" style={{ height: rows * rowPx }} tabIndex={-1} onKeyDown={moveFocus}>
          {Array.from({ length: Math.max(0, to - from) }, (_, step) => {
            const index = from + step;
            const tag = tags[index - offset];
            return (
              <li
                key={index}
                aria-posinset={index + 1}
                aria-setsize={total}
                style={{ top: index * rowPx, height: rowPx }}
              >
                {tag ? <KeptRow tag={tag} /> : <span class="placeholder" />}
              </li>
            );
          })}
        </ul>
      </div>
    </div>
  );
}
