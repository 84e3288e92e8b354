import type { Status } from '@tagrange/contract';
import type { JSX } from 'preact';
import { Figure, PageHead } from '../../parts/card';
import { ConnectReader } from '../../parts/connect-reader';
import { Notice, Waiting } from '../../parts/notice';
import { useLive } from '../../state/use-live';
import { countOf, formatCount } from '../../words';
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

export function HealthPage(): JSX.Element {
  const live = useLive<Status>('status');
  const status = live.data;
  if (!status) return <Waiting on={live} />;
  return (
    <>
      <PageHead title="Health" hint="What is coming in, and what was turned away." />
      {status.schedulers === 0 && (
        <Notice tone="warn">
          No scheduler is running, so nothing is published or refitted on schedule. Start{' '}
          <code>tagrange serve --role scheduler</code>.
        </Notice>
      )}
      {status.reads > 0 && <Totals status={status} />}
      {(status.reads > 0 || status.rejected > 0 || status.readers.length > 0) && (
        <div class="columns wide-left">
          <div class="stack">
            <Readers readers={status.readers} />
            <Rejects />
          </div>
          <Refits status={status} />
        </div>
      )}
      {status.reads === 0 && <ConnectReader />}
    </>
  );
}
