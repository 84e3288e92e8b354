import { ChevronLeft, SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import { PageHead } from '../../parts/card';
import { RecentEvents } from '../../parts/events';
import { Empty, Waiting } from '../../parts/notice';
import { Outages } from '../../parts/outages';
import { linkTo, route } from '../../state/route';
import { useTag } from '../../state/use-tag';
import { Identity } from './identity';
import { Readings } from './readings';
import { Where } from './where';

function Tag({ epc }: { epc: string }): JSX.Element {
  const { summary, position, error } = useTag(epc);
  if (error?.status === 404) {
    return (
      <div class="card">
        <Empty Icon={SearchX} title="This tag has not been heard">
          <p class="muted">
            <code>{epc}</code> will show here when a reader sees it.
          </p>
        </Empty>
      </div>
    );
  }
  if (!summary) return <Waiting on={{ error }} />;
  return (
    <>
      <PageHead
        title={summary.name ?? summary.epc}
        hint={summary.ignored && 'Ignored: it is left out of lists, the map and events.'}
      />
      <Outages />
      <div class="columns wide-left level">
        <Where tag={summary} position={position} />
        <Identity tag={summary} />
      </div>
      <Readings epc={summary.epc} />
      <RecentEvents epc={summary.epc} limit={8} />
    </>
  );
}

export function TagPage(): JSX.Element {
  const epc = route.value.query.get('epc') || '?';
  return (
    <>
      <a class="back" href={linkTo('tags')}>
        <ChevronLeft size={16} />
        All tags
      </a>
      <Tag key={epc} epc={epc} />
    </>
  );
}
