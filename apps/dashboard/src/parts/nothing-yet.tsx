import { RadioTower } from 'lucide-preact';
import type { JSX } from 'preact';
import { canEdit } from '../state/layout';
import { status } from '../state/news';
import { linkTo } from '../state/route';
import { Empty } from './notice';

/** What a page shows until the first read. */
export function NothingYet(): JSX.Element {
  const { rejected = 0, problems = [], readers = [] } = status.value ?? {};
  const hasClue = rejected > 0 || problems.length > 0 || readers.some(({ reason }) => reason);
  return (
    <div class="card narrow">
      <Empty Icon={RadioTower} title="No tag has been read yet">
        <p class="muted">This page changes as soon as one is.</p>
        {hasClue && <a href={linkTo('health')}>Something is in the way. See what.</a>}
        {canEdit() && (
          <a class="button primary" href={linkTo('setup', { step: 'reader' })}>
            Connect a reader
          </a>
        )}
      </Empty>
    </div>
  );
}
