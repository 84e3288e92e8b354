/** What a ten-line script would do, to be scored beside the real thing. */
import { centred } from '@tagrange/model/numerics';
import { channelKey, hasPhase, type MeasuredScan, type Scan } from '../scan';
import { groupBy, mean, sum } from '../statistics';

function fitLine(points: readonly [x: number, y: number][]): { slope: number; at(x: number): number } {
  const [meanX, meanY] = [mean(points.map(([x]) => x)), mean(points.map(([, y]) => y))];
  const slope = sum(points.map(([x, y]) => (x - meanX) * (y - meanY))) / sum(points.map(([x]) => (x - meanX) ** 2));
  return { slope, at: (x) => meanY + slope * (x - meanX) };
}

/** Averages each channel, unwraps from one to the next, and fits a line. */
function unwrappedSlope({ reads }: Scan): number {
  const channels = groupBy(reads.filter(hasPhase), (read) => channelKey(read.frequencyMhz));
  let phase = 0;
  const points = channels
    .sort((a, b) => a[0].frequencyMhz - b[0].frequencyMhz)
    .map((channel): [number, number] => {
      const angles = channel.map((read) => read.phaseRad);
      phase += centred(Math.atan2(sum(angles.map(Math.sin)), sum(angles.map(Math.cos))) - phase);
      return [channel[0].frequencyMhz, phase];
    });
  return fitLine(points).slope;
}

function meanRssi({ reads }: Scan): number {
  return mean(reads.flatMap(({ rssiDbm }) => rssiDbm ?? []));
}

const FEATURES = { rssi: meanRssi, lineFit: unwrappedSlope };

/** A straight-line calibration of distance on one number a scan. Null where there is no such number or line. */
export function calibrateSimply(
  method: keyof typeof FEATURES,
  scans: readonly MeasuredScan[],
): (scan: Scan) => number | null {
  const feature = FEATURES[method];
  const points = scans.map((scan): [number, number] => [feature(scan), scan.distanceM]);
  const line = fitLine(points.filter(([value]) => Number.isFinite(value)));
  return (scan) => {
    const distanceM = line.at(feature(scan));
    return Number.isFinite(distanceM) ? distanceM : null;
  };
}
