import type { Coverage, Link } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Card } from '../../parts/card';
import { Notice, Problem } from '../../parts/notice';
import { change, serverNowMs } from '../../state/client';
import { useNames } from '../../state/layout';
import { withQuery } from '../../state/route';
import { formatLength } from '../../state/units';
import { useAction } from '../../state/use-action';
import { useLive } from '../../state/use-live';
import { ChannelMeter } from './channel-meter';

/** Before this, silence or a single channel is only the reader getting round. */
const PATIENCE_MS = 10_000;

export interface Recording extends Link {
  sinceMs: number;
  distanceM: number;
}

/** A hidden page stops polling while reads go on arriving, and by its return the tag may have been moved. */
function useWasAway(): boolean {
  const [wasAway, setWasAway] = useState(false);
  useEffect(() => {
    const leave = (): void => setWasAway(true);
    document.addEventListener('visibilitychange', leave);
    return () => document.removeEventListener('visibilitychange', leave);
  }, []);
  return wasAway;
}

export function Recorder({
  recording,
  onEnd,
}: {
  recording: Recording;
  onEnd: (isSaved: boolean) => void;
}): JSX.Element {
  const { epc, reader, antenna, sinceMs, distanceM } = recording;
  const live = useLive<{ antennas: Coverage[] }>(
    withQuery(`tags/${encodeURIComponent(epc)}/coverage`, { reader, antenna, sinceMs }),
    500,
  );
  const coverage: Coverage | undefined = live.data?.antennas[0];
  const action = useAction();
  const cancel = useRef<HTMLButtonElement>(null);
  const isUsable = coverage !== undefined && coverage.problem === null;
  const wasAway = useWasAway();
  const isDone = isUsable && coverage.enough && !wasAway;
  const isOverdue = coverage?.enough || serverNowMs() - sinceMs > PATIENCE_MS;
  const obstacle = coverage
    ? coverage.problem
    : 'This antenna has not heard the tag since the recording began. Bring it closer, or check that the reader is running.';

  function save(): void {
    action.run(async () => {
      await change('POST', 'points', recording);
      onEnd(true);
    });
  }
  useEffect(() => cancel.current?.focus(), []);
  useEffect(() => {
    if (isDone && !action.busy) save();
  }, [isDone]);

  return (
    <Card title={`Recording at ${formatLength(distanceM)}`} hint={useNames().get(epc) ?? epc}>
      <ChannelMeter link={recording} coverage={coverage} />
      <p>
        Leave the tag still, and stand clear of it. This saves by itself once the reader has been round its channels.
      </p>
      {wasAway && (
        <Notice tone="info">
          You left this page, so it waits for you. Save if the tag has not moved since you began.
        </Notice>
      )}
      {isOverdue && obstacle && <Notice tone="warn">{obstacle}</Notice>}
      <Problem text={action.problem ?? live.error?.message} />
      <div class="actions">
        <button type="button" ref={cancel} disabled={action.busy} onClick={() => onEnd(false)}>
          Cancel
        </button>
        <button type="button" disabled={action.busy || !isUsable} onClick={save}>
          Save now
        </button>
      </div>
    </Card>
  );
}
