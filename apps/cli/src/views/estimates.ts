import type { Estimate } from '@tagrange/contract';
import { table } from '../output';
import { clockTime, harmless, metreRange, metres } from './words';

/** The estimates as a table, and under it what to do about those without a distance. */
export function estimatesView(
  estimates: Estimate[],
  tags: { epc: string; name: string }[],
  time: 'start' | 'end',
): string {
  const names = new Map(tags.map(({ epc, name }) => [epc, name]));
  const rows = estimates.map((estimate) => {
    const { epc, reader, antenna, distanceM, intervalM, status, reads, channels } = estimate;
    return [
      names.has(epc) ? `${epc} (${names.get(epc)})` : epc,
      reader,
      antenna,
      metres(distanceM, intervalM ? intervalM[1] - intervalM[0] : undefined),
      intervalM ? metreRange(intervalM) : '-',
      time === 'end' && estimate.stale ? `${status}, stale` : status,
      reads,
      channels,
      clockTime(estimate[time]),
    ];
  });
  const when = time === 'end' ? 'Last read (UTC)' : 'Start (UTC)';
  const head = ['Tag', 'Reader', 'Antenna', 'Distance', '95% interval', 'Status', 'Reads', 'Channels', when];
  // One reason for each status, since reasons of one kind differ only in their numbers.
  const reasons = new Map(estimates.flatMap(({ status, reason }) => (reason ? [[status, reason]] : [])));
  const advice = [...reasons].map(([status, reason]) => harmless(`${status}: ${reason}`));
  return [table(head, rows), ...(advice.length > 0 ? ['', ...advice] : [])].join('\n');
}
