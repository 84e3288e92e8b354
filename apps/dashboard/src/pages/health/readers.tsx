import type { ReaderHealth } from '@tagrange/contract';
import type { JSX } from 'preact';
import { Card } from '../../parts/card';
import { Notice } from '../../parts/notice';
import { ReaderPill } from '../../parts/reader-state';
import { countOf, formatAge, formatCount, formatMoment, formatSpan } from '../../words';

const NOTABLE_CLOCK_ERROR_S = 60;

function Row({ reader }: { reader: ReaderHealth }): JSX.Element {
  const { name, readsPerS, lastReadAt, rejected, lostReads } = reader;
  const aheadS = reader.clockAheadS ?? 0;
  return (
    <tr>
      <th scope="row">
        {name}
        {Math.abs(aheadS) > NOTABLE_CLOCK_ERROR_S && (
          <small class="warn">
            Clock {formatSpan(Math.abs(aheadS))} {aheadS > 0 ? 'ahead' : 'behind'}
          </small>
        )}
        {lostReads > 0 && <small class="warn">Lost {countOf(lostReads, 'read')}</small>}
      </th>
      <td>
        <ReaderPill reader={reader} />
      </td>
      <td class="number">{readsPerS < 10 ? readsPerS.toFixed(1) : formatCount(Math.round(readsPerS))}</td>
      <td class="number" title={lastReadAt ? formatMoment(lastReadAt) : undefined}>
        {lastReadAt ? formatAge(lastReadAt) : '–'}
      </td>
      <td class="number optional">{formatCount(rejected)}</td>
    </tr>
  );
}

export function Readers({ readers }: { readers: ReaderHealth[] }): JSX.Element {
  return (
    <Card title="Readers">
      <table>
        <thead>
          <tr>
            <th>Reader</th>
            <th>State</th>
            <th class="number">Reads/s</th>
            <th class="number">Last read</th>
            <th class="number optional">Rejected</th>
          </tr>
        </thead>
        <tbody>
          {readers.map((reader) => (
            <Row key={reader.name} reader={reader} />
          ))}
        </tbody>
      </table>
      {readers.map(
        ({ name, reason }) =>
          reason && (
            <Notice key={name} tone="bad">
              <strong>{name}:</strong> {reason}
            </Notice>
          ),
      )}
    </Card>
  );
}
