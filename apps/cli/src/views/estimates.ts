import type { Estimate } from '@tagrange/contract';
import { table } from '../output';
import { clockTime, harmless, metreRange, metres } from './words';

/** Why an interval is wider than it need be. */
const NOTES = [
  {
    note: 'untaught',
    applies: ({ status, taught }: Estimate): boolean => status === 'ok' && taught === 'none',
    advice:
      'No tag of this kind has been measured, so the interval is wider. One scan narrows it for the whole ' +
      'kind: "tagrange calibrate EPC --distance D" (or "--at X,Y" if you calibrated by spots), then "tagrange refit".',
  },
  {
    note: 'extrapolated',
    applies: ({ extrapolated }: Estimate): boolean => extrapolated === true,
    advice:
      'The tag seems to be outside the distances that were measured, so the interval is wider. Measure a point there.',
  },
];

/** The estimates as a table, and under it what to do about those that have no distance or a note. */
export function estimatesView(
  estimates: Estimate[],
  tags: { epc: string; name: string }[],
  time: 'start' | 'end',
): string {
  const names = new Map(tags.map(({ epc, name }) => [epc, name]));
  const warnings = [...new Set(estimates.flatMap((estimate) => estimate.warnings ?? []))];
  const warningName = (warning: string): string => `warning ${warnings.indexOf(warning) + 1}`;
  const rows = estimates.map((estimate) => {
    const { epc, reader, antenna, distanceM, intervalM, status, reads, channels } = estimate;
    return [
      names.has(epc) ? `${epc} (${names.get(epc)})` : epc,
      reader,
      antenna,
      metres(distanceM, intervalM ? intervalM[1] - intervalM[0] : undefined),
      intervalM ? metreRange(intervalM) : '-',
      [
        status,
        ...(time === 'end' && estimate.stale ? ['stale'] : []),
        ...NOTES.filter(({ applies }) => applies(estimate)).map(({ note }) => note),
        ...(estimate.warnings ?? []).map(warningName),
      ].join(', '),
      reads,
      channels,
      clockTime(estimate[time]),
    ];
  });
  const when = time === 'end' ? 'Last read (UTC)' : 'Start (UTC)';
  const head = ['Tag', 'Reader', 'Antenna', 'Distance', '95% interval', 'Status', 'Reads', 'Channels', when];
  // One reason for each status, since reasons of one kind differ only in their numbers.
  const reasons = new Map(estimates.flatMap(({ status, reason }) => (reason ? [[status, reason]] : [])));
  const advice = [
    ...[...reasons].map(([status, reason]) => `${status}: ${reason}`),
    ...NOTES.filter(({ applies }) => estimates.some(applies)).map((note) => `${note.note}: ${note.advice}`),
    ...warnings.map((warning) => `${warningName(warning)}: ${warning}`),
  ].map(harmless);
  return [table(head, rows), ...(advice.length > 0 ? ['', ...advice] : [])].join('\n');
}
