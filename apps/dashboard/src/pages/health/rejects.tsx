import type { Rejected } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Card } from '../../parts/card';
import { Waiting } from '../../parts/notice';
import { withQuery } from '../../state/route';
import { useLive } from '../../state/use-live';
import { formatAge, formatCount, formatMoment } from '../../words';

const PAGE_ROWS = 10;

export function Rejects({ count }: { count: number }): JSX.Element {
  const [offset, setOffset] = useState(0);
  const live = useLive<Rejected[]>(withQuery('rejects', { offset, limit: PAGE_ROWS }), [count], 2000);
  const total = live.total ?? 0;
  return (
    <Card
      title="Rejected messages"
      hint={
        total > 0
          ? 'Newest first. They stopped nothing else.'
          : live.data && 'None. Anything that cannot be read will be listed here, with the reason.'
      }
    >
      {!live.data && <Waiting on={live} />}
      <ul class="rows">
        {live.data?.map(({ at, source, reason, text }, index) => (
          <li key={index}>
            <div class="spaced">
              <span class="grow">{reason}</span>
              <time class="muted" dateTime={at} title={formatMoment(at)}>
                {formatAge(at)}
              </time>
            </div>
            <small class="muted">{source}</small>
            {text && <pre>{text}</pre>}
          </li>
        ))}
      </ul>
      {(total > PAGE_ROWS || offset > 0) && (
        <div class="actions">
          <button type="button" disabled={offset === 0} onClick={() => setOffset(offset - PAGE_ROWS)}>
            Newer
          </button>
          <button type="button" disabled={offset + PAGE_ROWS >= total} onClick={() => setOffset(offset + PAGE_ROWS)}>
            Older
          </button>
          <span class="muted">
            {offset + 1}–{Math.min(total, offset + PAGE_ROWS)} of {formatCount(total)}
          </span>
        </div>
      )}
    </Card>
  );
}
