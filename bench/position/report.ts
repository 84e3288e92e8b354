import type { Case } from './room';
import { scorePositions } from './score';

const HEAD =
  'case|tags|mean ranging error|median error|90th percentile|median radius|in region|in circle|`ok`|CPU a tag';

/** Prints a Markdown table with a row for each set of cases. */
export function report(rows: Record<string, Case[]>): void {
  const metres = (valueM: number): string => `${valueM.toFixed(2)} m`;
  const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;
  const head = HEAD.split('|');
  console.log(`All rooms are simulated.\n\n| ${head.join(' | ')} |\n${'|---'.repeat(head.length)}|`);
  for (const [name, cases] of Object.entries(rows)) {
    const score = scorePositions(cases);
    const cells = [
      score.tags,
      ...[score.rangingMaeM, score.medianM, score.worstTenthM, score.medianRadiusM].map(metres),
      ...[score.inRegion, score.inCircle, score.ok].map(percent),
      `${score.cpuMs.toFixed(1)} ms`,
    ];
    console.log(`| ${name} | ${cells.join(' | ')} |`);
  }
}
