import { formatTime } from '@tagrange/contract';
import { toPlainJson } from '@tagrange/readers';
import { table } from '../output';
import { counted } from '../views/words';
import { listTags } from './measuring';
import { notesOn, type Source } from './source';

const LISTED = 20;

function span(values: Set<number>, noun: string, unit: string): string {
  const sorted = [...values].sort((a, b) => a - b);
  if (sorted.length === 0) return 'none';
  return `${counted(sorted.length, noun)}, ${sorted[0]}${sorted.length > 1 ? ` to ${sorted.at(-1)}` : ''} ${unit}`;
}

/** What was understood of a file, for `--json`. */
export function understood(source: Source): object {
  const { path, recording, tally } = source;
  return {
    file: path,
    format: [...recording.formats].join(', '),
    columns: recording.columns,
    reads: tally.reads,
    rejected: tally.rejected,
    measured: tally.measured,
    placed: tally.placed,
    channels: tally.channelsMhz.size,
    tags: tally
      .tags()
      .slice(0, LISTED)
      .map(([epc, reads]) => ({ epc, reads })),
    firstReads: tally.firstReads.map((read) => JSON.parse(toPlainJson(read))),
    notes: notesOn(source),
  };
}

export function understoodView({ path, recording, tally }: Source): string {
  if (tally.reads === 0) return `${path}: no reads`;
  const distances = span(tally.distancesM, 'distance', 'm');
  return table(
    ['File', path],
    [
      ['Format', [...recording.formats].join(', ')],
      ...Object.entries(recording.columns).map(([part, column]) => [`  ${part}`, column]),
      ['Reads', `${tally.reads.toLocaleString('en-US')}, and ${tally.rejected} rejected`],
      ['Tags', listTags(tally.tags())],
      ['Readers', [...tally.readers].slice(0, LISTED).join(', ')],
      ['Antennas', [...tally.antennas].slice(0, LISTED).join(', ')],
      ['Times', `${formatTime(tally.firstUs)} to ${formatTime(tally.lastUs)}`],
      ['Channels', span(tally.channelsMhz, 'channel', 'MHz')],
      ['Measured', tally.measured > 0 ? `${counted(tally.measured, 'read')} at ${distances}` : 'none'],
      ['At spots', tally.placed > 0 ? counted(tally.placed, 'read') : 'none'],
      ['First read', toPlainJson(tally.firstReads[0])],
    ],
  );
}
