import { scoreOf, type Trial } from '@tagrange/ranging';

export function report(label: string, trials: Trial[]): void {
  const { scans, refused, maeM, medianM, maxM, coverage95, meanWidthM } = scoreOf(trials);
  const errors = `mean ${maeM?.toFixed(3)} m, median ${medianM?.toFixed(4)} m, worst ${maxM?.toFixed(2)} m`;
  const intervals =
    coverage95 === null ? '' : `, ${(100 * coverage95).toFixed(1)}% inside, ${meanWidthM?.toFixed(2)} m wide`;
  console.log(`${label.padEnd(44)}${scans} scans, ${refused} refused: ${errors}${intervals}`);
}
