import type { Estimate } from '@tagrange/contract';
import type { JSX, RefObject } from 'preact';
import { useMemo } from 'preact/hooks';
import { Age, distanceText, StatusPill } from '../../parts/estimate';
import { useNames } from '../../state/layout';
import { linkTo } from '../../state/route';
import { formatInterval } from '../../state/units';
import { useSize } from '../../state/use-size';
import { useRowKeys } from './use-row-keys';

const OVERSCAN_ROWS = 8;
/** Browsers cap an element's height near 17 million pixels. Search finds the rows beyond. */
const MAX_ROWS = 200_000;
const PHONE_PX = 720;

function IntervalBar({
  estimate: { distanceM, intervalM },
  fullM,
}: {
  estimate: Estimate;
  fullM: number;
}): JSX.Element | null {
  if (distanceM === null || intervalM === null) return null;
  const percent = (lengthM: number): string => `${(100 * lengthM) / fullM}%`;
  return (
    <>
      <span class="track">
        <span class="spread" style={{ left: percent(intervalM[0]), width: percent(intervalM[1] - intervalM[0]) }} />
        <span class="best" style={{ left: percent(distanceM) }} />
      </span>
      {formatInterval(intervalM)}
    </>
  );
}

function Row({ estimate, name, fullM }: { estimate: Estimate; name: string | undefined; fullM: number }): JSX.Element {
  const { epc, reader, antenna, stale } = estimate;
  return (
    <a class={stale ? 'tag-row stale' : 'tag-row'} href={linkTo('tag', { epc, reader, antenna })}>
      <span class="who">
        {name && <strong>{name}</strong>}
        <span class="epc">
          <bdi>{epc}</bdi>
        </span>
      </span>
      <span class="where">
        <span class="reader">{reader}</span>&nbsp;· {antenna}
      </span>
      <span class="distance">{distanceText(estimate)}</span>
      <span class="interval">
        <IntervalBar estimate={estimate} fullM={fullM} />
      </span>
      <span class="state">
        <StatusPill estimate={estimate} />
      </span>
      <span class="age">
        <Age estimate={estimate} />
      </span>
    </a>
  );
}

/** Preact skips an element that it has seen before, so scrolling draws only the rows that come into view. */
function KeptRow({ estimate, name, fullM }: Parameters<typeof Row>[0]): JSX.Element {
  return useMemo(() => <Row estimate={estimate} name={name} fullM={fullM} />, [estimate, name, fullM]);
}

interface Props {
  /** The rows from `offset` on. */
  estimates: Estimate[];
  offset: number;
  total: number;
  topRow: number;
  onScroll: (topRow: number) => void;
  scroller: RefObject<HTMLDivElement>;
}

/** Draws only the rows in view. */
export function TagList({ estimates, offset, total, topRow, onScroll, scroller }: Props): JSX.Element {
  const { ref, width, height } = useSize<HTMLDivElement>();
  const names = useNames();
  const rowPx = width < PHONE_PX ? 84 : 56;
  const rows = Math.min(total, MAX_ROWS);
  const moveFocus = useRowKeys(scroller, rows, rowPx);
  const from = Math.max(0, topRow - OVERSCAN_ROWS);
  const to = Math.min(rows, topRow + Math.ceil(height / rowPx) + OVERSCAN_ROWS);
  const fullM = 5 * Math.ceil(Math.max(1, ...estimates.map(({ intervalM }) => intervalM?.[1] ?? 0)) / 5);
  return (
    <div class="card tag-list" ref={ref}>
      <div
        class="scroller"
        ref={scroller}
        onScroll={(event) => onScroll(Math.floor(event.currentTarget.scrollTop / rowPx))}
      >
        <div class="tag-row heads" aria-hidden="true">
          <span>Tag</span>
          <span>Antenna</span>
          <span class="distance">Distance</span>
          <span>95% interval</span>
          <span>Status</span>
          <span class="age">Last heard</span>
        </div>
        <ul aria-label="Tags" style={{ height: rows * rowPx }} tabIndex={-1} onKeyDown={moveFocus}>
          {Array.from({ length: Math.max(0, to - from) }, (_, step) => {
            const index = from + step;
            const estimate = estimates[index - offset];
            return (
              <li
                key={index}
                class={estimate && estimates[index - offset - 1]?.epc === estimate.epc ? 'same-tag' : undefined}
                aria-posinset={index + 1}
                aria-setsize={total}
                style={{ top: index * rowPx, height: rowPx }}
              >
                {estimate ? (
                  <KeptRow estimate={estimate} name={names.get(estimate.epc)} fullM={fullM} />
                ) : (
                  <span class="placeholder" />
                )}
              </li>
            );
          })}
        </ul>
      </div>
    </div>
  );
}
