import { clockTime, counted, harmless } from './words';

export interface Outcome {
  reader: string;
  hopTableMhz: number[];
  /** How many scans it was worked out from, and which way their phase was taken to go. */
  scans?: number;
  slopeSign?: 1 | -1;
  mended?: number;
  leftAlone?: { since: string | null; until: string | null }[];
}

const CHANNELS_A_LINE = 10;

function configLines({ reader, hopTableMhz }: Outcome): string[] {
  const rows = Array.from({ length: Math.ceil(hopTableMhz.length / CHANNELS_A_LINE) }, (_, row) =>
    hopTableMhz.slice(row * CHANNELS_A_LINE, (row + 1) * CHANNELS_A_LINE).join(', '),
  );
  return ['readers:', `  - name: ${JSON.stringify(reader)}`, `    hopTableMhz: [${rows.join(`,\n${' '.repeat(18)}`)}]`];
}

export function hopTableView(outcome: Outcome): string {
  const { reader, scans, slopeSign, mended, leftAlone = [] } = outcome;
  const lines: string[] = [];
  if (scans !== undefined) {
    lines.push(
      `${counted(scans, 'scan')} of still tags agree on this order, if the reader's phase ${slopeSign === 1 ? 'rises' : 'falls'} with frequency.`,
      'Put it in the config, so that new reads use it:',
      '',
      ...configLines(outcome),
      '',
    );
  }
  if (mended === undefined) lines.push('Add --mend to give these frequencies to the reads that are already stored.');
  else lines.push(`Mended ${counted(mended, 'stored read')} of ${harmless(reader)}.`);
  for (const { since, until } of leftAlone) {
    const period = [since && `from ${clockTime(since)}`, until && `up to ${clockTime(until)}`]
      .filter(Boolean)
      .join(' ');
    lines.push(`The reads ${period} UTC follow another order, and were left as they are.`);
  }
  if (mended) lines.push('If any of them are measured, run "tagrange refit".');
  return lines.join('\n');
}
