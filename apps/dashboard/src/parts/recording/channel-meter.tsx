import type { Coverage, Link, ScanPlot } from '@tagrange/contract';
import type { JSX } from 'preact';
import { withQuery } from '../../state/route';
import { useLive } from '../../state/use-live';
import { antennaName, countOf } from '../../words';

/** Reads on a channel at which its bar is full. */
const FULL_READS = 5;

export function ChannelMeter({
  link: { epc, reader, antenna },
  coverage,
  isOneOfMany,
}: {
  link: Link;
  coverage?: Coverage;
  isOneOfMany?: boolean;
}): JSX.Element {
  // The tag's last scan shows which channels to expect, even with no hop table in the config.
  const last = useLive<{ plot: ScanPlot }>(withQuery(`tags/${encodeURIComponent(epc)}/scan`, { reader, antenna })).data;
  const counts = new Map(last?.plot.reads.map(({ frequencyMhz }) => [frequencyMhz, 0]));
  for (const channel of coverage?.channels ?? []) counts.set(channel.frequencyMhz, channel.reads);
  const channels = [...counts].sort(([a], [b]) => a - b).map(([frequencyMhz, reads]) => ({ frequencyMhz, reads }));
  const reads = coverage?.reads ?? 0;
  const filled = channels.filter((channel) => channel.reads > 0).length;
  return (
    <div class={isOneOfMany ? 'slim' : undefined}>
      <div class="spaced">
        <strong>{reads > 0 ? `${filled} of ${countOf(channels.length, 'channel')}` : 'Listening…'}</strong>
        <span class="muted">{isOneOfMany ? antennaName({ reader, antenna }) : countOf(reads, 'read')}</span>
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
      {channels.length > 1 && !isOneOfMany && (
        <small class="spaced muted">
          <span>{channels[0].frequencyMhz} MHz</span>
          <span>{channels[channels.length - 1].frequencyMhz} MHz</span>
        </small>
      )}
    </div>
  );
}
