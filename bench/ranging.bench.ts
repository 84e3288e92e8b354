/** The time and memory of a refit and of a live estimate, on the lab's scans and on ten times as many. */
import { fitCalibration, type MeasuredScan, rangeScan } from '@tagrange/ranging';
import { labScans } from './accuracy/recordings';

function timed<T>(work: () => T): [result: T, ms: number] {
  const start = performance.now();
  return [work(), performance.now() - start];
}

const lab = await labScans();
const [calibration, refitMs] = timed(() => fitCalibration(lab, {}));
const peakMb = Math.round(process.resourceUsage().maxRSS / 1024);
console.log(
  `refit, ${lab.length} scans: ${(refitMs / 1000).toFixed(1)} s, R-hat ${calibration.report.rhat}, ${peakMb} MB`,
);

function estimate(label: string, scans: MeasuredScan[]): void {
  const times = Array.from({ length: 10 }, () => scans.map((scan) => timed(() => rangeScan(scan, calibration, {}))[1]));
  const sorted = times.flat().sort((a, b) => a - b);
  const [median, p99] = [0.5, 0.99].map((share) => sorted[Math.floor(share * sorted.length)].toFixed(1));
  console.log(`estimate, ${label}: median ${median} ms, 99th percentile ${p99} ms`);
}
estimate('a lab scan', lab);
estimate(
  'ten times the reads',
  lab.map((scan) => ({ ...scan, reads: scan.reads.flatMap((read) => Array(10).fill(read)) })),
);

const tenfold = lab.flatMap((scan) =>
  Array.from({ length: 10 }, (_, i) => ({ ...scan, distanceM: scan.distanceM + i / 1000 })),
);
console.log(`refit, ${tenfold.length} scans: ${(timed(() => fitCalibration(tenfold, {}))[1] / 1000).toFixed(1)} s`);
