import type { Page, ReaderHealth, Rejected, Status } from '@tagrange/contract';
import { table } from '../output';
import { clockTime, counted, harmless } from './words';

/** Less than this may be the time that a message spent on its way. */
const NOTABLE_CLOCK_ERROR_S = 300;
const SHOWN_TEXT_LENGTH = 300;

function readersTable(readers: ReaderHealth[]): string {
  const rows = readers.map(({ name, state, reads, readsPerS, lastReadAt, rejected, lostReads }) => [
    name,
    state,
    reads,
    readsPerS.toFixed(1),
    clockTime(lastReadAt),
    rejected,
    lostReads,
  ]);
  return table(['Reader', 'State', 'Reads', 'Reads/s', 'Last arrival (UTC)', 'Rejected', 'Lost'], rows);
}

/** A reader that is down speaks for its antennas. */
function troubles({ name, state, reason, antennas }: ReaderHealth): string[] {
  if (state === 'down') return [`Reader ${name} is down. ${reason}`];
  return antennas.flatMap(({ port, state, reason, lastReadAt }) => {
    const since = lastReadAt ? `; its last read was at ${clockTime(lastReadAt)} UTC` : '';
    return reason ? `Antenna ${port} of ${name} is ${state}${since}. ${reason}` : [];
  });
}

function advice(status: Status): string[] {
  const lines = [
    ...status.readers.flatMap(troubles),
    ...status.problems.map(({ reader, message }) => (reader === null ? message : `Reader ${reader}: ${message}`)),
  ];
  const isExplained = lines.length > 0;
  const adrift = status.readers.filter(({ clockAheadS }) => Math.abs(clockAheadS ?? 0) > NOTABLE_CLOCK_ERROR_S);
  if (adrift.length > 0) {
    const names = adrift.map(({ name }) => name).join(', ');
    lines.push(`The times from ${names} are far from this machine's clock. Distances are not affected.`);
  }
  if (status.reads === 0) {
    if (!isExplained)
      lines.push('No reads yet. Run "tagrange serve" and point a reader at it, or "tagrange import FILE".');
  } else if (status.calibratedAntennas === 0) {
    lines.push(
      `No antenna is calibrated. Run "tagrange ${status.measuredScans + status.spotScans > 0 ? 'refit' : 'calibrate EPC --distance D'}".`,
    );
  }
  if (status.rejected > 0) lines.push('"tagrange status --rejected" shows what was rejected, and why.');
  if (status.lastRefit?.error) lines.push(`The last refit failed: ${status.lastRefit.error}`);
  return lines.map(harmless);
}

export function statusView(status: Status): string {
  const { lastRefit, nextRefitAt } = status;
  const last = lastRefit ? `${lastRefit.state}, ${clockTime(lastRefit.finishedAt)} UTC` : 'never';
  const atSpots = status.spotScans > 0 ? ` by distance, and ${status.spotScans} at spots` : '';
  const counts = table(
    ['Reads', `${status.reads.toLocaleString('en-US')}, of ${counted(status.tags, 'tag')}`],
    [
      ['Scans', `${status.scans.toLocaleString('en-US')}, of which ${status.measuredScans} measured${atSpots}`],
      ['Rejected', status.rejected],
      ['Lost by readers', status.lostReads],
      ['Calibrated', counted(status.calibratedAntennas, 'antenna')],
      ['Scheduler', status.schedulers > 0 ? `running, ${counted(status.pendingFits, 'fit')} waiting` : 'not running'],
      ['Last refit', status.refitting ? `${last}; another is running` : last],
      ['Next refit', nextRefitAt ? `${clockTime(nextRefitAt)} UTC` : '-'],
    ],
  );
  const readers = status.readers.length > 0 ? readersTable(status.readers) : '';
  return [counts, readers, advice(status).join('\n')].filter(Boolean).join('\n\n');
}

export function rejectsView({ items, total }: Page<Rejected>): string {
  if (items.length === 0) return 'No rejected message is kept.';
  const entries = items.map(({ at, source, reason, text }) => {
    const start = text.length > SHOWN_TEXT_LENGTH ? `${text.slice(0, SHOWN_TEXT_LENGTH)}…` : text;
    return [`${clockTime(at)} UTC, ${source}`, `  ${reason}`, `  ${start}`].map(harmless).join('\n');
  });
  return [...entries, `The newest ${items.length} of ${total} kept. --json gives more of each text.`].join('\n\n');
}
