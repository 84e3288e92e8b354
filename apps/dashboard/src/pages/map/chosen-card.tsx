import type { Position, TagSummary } from '@tagrange/contract';
import { Route, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { Card } from '../../parts/card';
import { Whereabouts } from '../../parts/whereabouts';
import { amendRoute, linkTo } from '../../state/route';
import { type Replay, SPANS } from './trail-slider';

interface Props {
  tag: TagSummary;
  position: Position | undefined;
  replay: Replay;
}

export function ChosenCard({ tag, position, replay }: Props): JSX.Element {
  return (
    <Card title={tag.name ?? tag.epc}>
      <button
        type="button"
        class="icon corner"
        aria-label="Close"
        onClick={() => amendRoute({ epc: undefined, trail: undefined })}
      >
        <X size={16} />
      </button>
      <Whereabouts tag={tag} position={position} />
      <div class="actions">
        <button
          type="button"
          class="small"
          aria-pressed={replay.spanS > 0}
          onClick={() => amendRoute({ trail: replay.spanS > 0 ? undefined : SPANS[1][0] })}
        >
          <Route size={14} />
          Trail
        </button>
        <a class="button small" href={linkTo('tag', { epc: tag.epc })}>
          Open its page
        </a>
      </div>
    </Card>
  );
}
