import { scoreOf, type Trial } from '@tagrange/ranging';
import type { Pair } from './unseen';

/**
 * The mean interval score of 95% intervals (Gneiting and Raftery, 2007, equation 43): the width, plus 40 times any
 * miss. It is proper, so neither narrow nor wide intervals win for free. Lower is better.
 */
export function intervalScoreM(trials: Trial[]): number {
  const scores = trials.flatMap(({ truthM, intervalM }) =>
    intervalM ? intervalM[1] - intervalM[0] + 40 * Math.max(0, intervalM[0] - truthM, truthM - intervalM[1]) : [],
  );
  return scores.reduce((a, b) => a + b, 0) / scores.length;
}

export function report(label: string, trials: Trial[]): void {
  const { scans, refused, maeM, medianM, maxM, coverage95, meanWidthM } = scoreOf(trials);
  const errors = `mean ${maeM?.toFixed(3)} m, median ${medianM?.toFixed(4)} m, worst ${maxM?.toFixed(2)} m`;
  const intervals =
    coverage95 === null
      ? ''
      : `, ${(100 * coverage95).toFixed(1)}% inside, ${meanWidthM?.toFixed(2)} m wide, score ${intervalScoreM(trials).toFixed(2)}`;
  console.log(`${label.padEnd(44)}${scans} scans, ${refused} refused: ${errors}${intervals}`);
}

export function reportPairs(label: string, pairs: Pair[]): void {
  report(
    label,
    pairs.flatMap(({ trials }) => trials),
  );
  const coverageOf = ({ trials }: Pair): number => Number(scoreOf(trials).coverage95);
  const worst = pairs.reduce((a, b) => (coverageOf(b) < coverageOf(a) ? b : a));
  report(`  least covered: ${worst.from} to ${worst.to}`, worst.trials);
}
