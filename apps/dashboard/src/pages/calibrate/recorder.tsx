import type { Coverage, Link } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Card } from '../../parts/card';
import { Notice, Problem } from '../../parts/notice';
import { change, serverNowMs } from '../../state/client';
import { useNames } from '../../state/layout';
import { withQuery } from '../../state/route';
import { formatLength } from '../../state/units';
import { useAction } from '../../state/use-action';
import { useLive } from '../../state/use-live';
import { countOf } from '../../words';

/** Reads on a channel at which its bar is full. */
const FULL_READS = 5;
/** Before this, silence or a single channel is only the reader getting round. */
const PATIENCE_MS = 10_000;

export interface Recording extends Link {
  sinceMs: number;
  distanceM: number;
}

function ChannelMeter({ channels, reads }: Pick<Coverage, 'channels' | 'reads'>): JSX.Element {
  const filled = channels.filter((channel) => channel.reads > 0).length;
  return (
    <div>
      <div class="spaced">
        <strong>{reads > 0 ? `${filled} of ${countOf(channels.length, 'channel')}` : 'Listening…'}</strong>
        <span class="muted">{countOf(reads, 'read')}</span>
      </div>
      <div
        class="meter"
        role="progressbar"
        aria-label="Channels heard"
        aria-valuenow={filled}
        aria-valuemax={channels.length}
      >
        {channels.map((channel) => (
          <span key={channel.frequencyMhz} title={`${channel.frequencyMhz} MHz`}>
            <span style={{ height: `${100 * Math.sqrt(Math.min(1, channel.reads / FULL_READS))}%` }} />
          </span>
        ))}
      </div>
      {channels.length > 1 && (
        <small class="spaced muted">
          <span>{channels[0].frequencyMhz} MHz</span>
          <span>{channels[channels.length - 1].frequencyMhz} MHz</span>
        </small>
      )}
    </div>
  );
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
  const isDone = isUsable && coverage.enough;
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
      <ChannelMeter channels={coverage?.channels ?? []} reads={coverage?.reads ?? 0} />
      <p>
        Leave the tag still, and stand clear of it. This saves by itself once the reader has been round its channels.
      </p>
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
