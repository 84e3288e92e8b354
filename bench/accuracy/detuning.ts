/**
 * Whether the shape of a scan across the band gives away how its tag is detuned. A regression learns each item's
 * offsets from the shapes of three items' scans, and is scored on the fourth.
 */
import { type MeasuredScan, plotScan, rangeScan } from '@tagrange/ranging';
import { Matrix, solve } from 'ml-matrix';
import type { Items } from './unseen';

/** Nearer than this the tag couples with the antenna, and farther the echoes hide its shape. */
const CLEAREST_M = [0.1, 0.8];
const FREE_SPACE_DB = 40;
/** From the antenna's phase centre to its face. */
const DEPTH_M = 0.25;

const OFFSETS = ['slopeM', 'levelDb'] as const;
type Offset = (typeof OFFSETS)[number];
type Sample = Record<Offset, number> & { shape: number[] };

function mean(values: number[]): number {
  return values.reduce((a, b) => a + b) / values.length;
}

function leastSquares(rows: number[][], values: number[]): number[] {
  return solve(new Matrix(rows), Matrix.columnVector(values), true).to1DArray();
}

/** The constant, tilt and bow of values across the FCC band. */
function parabola(frequenciesMhz: number[], values: number[]): number[] {
  const positions = frequenciesMhz.map((mhz) => (mhz - 915) / 12.25);
  return leastSquares(
    positions.map((u) => [1, u, u * u - 1 / 3]),
    values,
  );
}

function sampleOf(scan: MeasuredScan): Sample {
  const { slope, levelDb } = rangeScan(scan, null, {}).signal;
  const { reads, fit } = plotScan(scan, null, {});
  const [, tilt, bow] = parabola(
    reads.map((read) => read.frequencyMhz),
    reads.map((read) => Number(read.rssiDbm)),
  );
  const [, , phaseBow] = parabola(
    fit.map((at) => at.frequencyMhz),
    fit.map((at) => at.phaseRad),
  );
  return {
    shape: [1, tilt, bow, phaseBow],
    slopeM: Number(slope?.distanceM) - scan.distanceM,
    levelDb: Number(levelDb) + FREE_SPACE_DB * Math.log10(scan.distanceM + DEPTH_M),
  };
}

/** The root mean square error of each offset, when it is read from the shape and when the shape is ignored. */
export function detuningErrors(items: Items): { offset: Offset; byShape: number; byAverage: number }[] {
  const samples = Object.values(items).map((scans) =>
    scans.filter(({ distanceM }) => distanceM >= CLEAREST_M[0] && distanceM <= CLEAREST_M[1]).map(sampleOf),
  );
  return OFFSETS.map((offset) => {
    const labelled = samples.map((ofItem) => {
      const truth = mean(ofItem.map((sample) => sample[offset]));
      return ofItem.map(({ shape }) => ({ shape, truth }));
    });
    const errorWith = (terms: number): number => {
      const squares = labelled.flatMap((held) => {
        const rest = labelled.filter((other) => other !== held).flat();
        const weights = leastSquares(
          rest.map(({ shape }) => shape.slice(0, terms)),
          rest.map(({ truth }) => truth),
        );
        return held.map(
          ({ shape, truth }) => weights.reduce((left, weight, i) => left - weight * shape[i], truth) ** 2,
        );
      });
      return Math.sqrt(mean(squares));
    };
    return { offset, byShape: errorWith(4), byAverage: errorWith(1) };
  });
}
