import type { Status } from '@tagrange/contract';
import type { JSX } from 'preact';
import { Figure, PageHead } from '../../parts/card';
import { NothingYet } from '../../parts/nothing-yet';
import { Notice } from '../../parts/notice';
import { Problems } from '../../parts/reader-state';
import { status as siteStatus } from '../../state/news';
import { countOf, formatCount } from '../../words';
import { Antennas } from './antennas';
import { Readers } from './readers';
import { Refits } from './refits';
import { Rejects } from './rejects';

function Totals({ status }: { status: Status }): JSX.Element {
  const readsPerS = status.readers.reduce((sum, reader) => sum + reader.readsPerS, 0);
  return (
    <dl class="card figures">
      <Figure title="Reads a second" hint={`from ${countOf(status.readers.length, 'reader')}`}>
        {formatCount(Math.round(readsPerS))}
      </Figure>
      <Figure title="Reads stored" hint={`in ${countOf(status.scans, 'scan')}`}>
        {formatCount(status.reads)}
      </Figure>
      <Figure title="Tags" hint={`${countOf(status.pendingFits, 'estimate')} queued`}>
        {formatCount(status.tags)}
      </Figure>
      <Figure title="Rejected" hint={`${countOf(status.lostReads, 'read')} lost by readers`}>
        {formatCount(status.rejected)}
      </Figure>
    </dl>
  );
}

export function HealthPage(): JSX.Element | null {
  const status = siteStatus.value;
  if (!status) return null;
  const hasNews = status.reads > 0 || status.rejected > 0 || status.readers.length > 0;
  return (
    <>
      <PageHead title="Health" hint="What is coming in, and what is in the way." />
      {status.schedulers === 0 && (
        <Notice tone="warn">
          No scheduler is running, so nothing is published or refitted on schedule. Start{' '}
          <code>tagrange serve --role scheduler</code>.
        </Notice>
      )}
      <Problems />
      {status.reads > 0 && <Totals status={status} />}
      {hasNews ? (
        <div class="columns wide-left">
          <div class="stack">
            <Readers readers={status.readers} />
            <Antennas status={status} />
          </div>
          <div class="stack">
            <Refits status={status} />
            <Rejects count={status.rejected} />
          </div>
        </div>
      ) : (
        status.problems.length === 0 && <NothingYet />
      )}
    </>
  );
}
