/** The accuracy measurements. The benchmarks print them, and the tests hold them to their targets. */
import { Random, TURN, wrap } from '@tagrange/model/numerics';
import {
  type AntennaSettings,
  type Calibration,
  calibrateSimply,
  learnCalibration,
  type MeasuredScan,
  rangeScan,
  type ScanRead,
  type Trial,
} from '@tagrange/ranging';
import { randomSite, type SiteOptions } from '@tagrange/simulator';

export interface Split {
  calibration: MeasuredScan[];
  scored: MeasuredScan[];
}

export function split(scans: MeasuredScan[], isCalibration: (scan: MeasuredScan, i: number) => boolean): Split {
  return { calibration: scans.filter(isCalibration), scored: scans.filter((scan, i) => !isCalibration(scan, i)) };
}

export function trialsUnder(
  learned: Pick<Calibration, 'model'>,
  scored: MeasuredScan[],
  settings: AntennaSettings = {},
): Trial[] {
  return scored.map(({ epc, reads, distanceM: truthM }) => {
    const { distanceM, intervalM } = rangeScan({ epc, reads }, learned, settings);
    return { truthM, distanceM, intervalM };
  });
}

export function trialsOf({ calibration, scored }: Split, settings: AntennaSettings = {}): Trial[] {
  return trialsUnder(learnCalibration(calibration, settings), scored, settings);
}

export function lineFitTrialsOf({ calibration, scored }: Split): Trial[] {
  const range = calibrateSimply('lineFit', calibration);
  return scored.map((scan) => ({ truthM: scan.distanceM, distanceM: range(scan), intervalM: null }));
}

export const DAMAGE = {
  '30% of reads flipped by π': (read, random) =>
    random.uniform() < 0.3 ? wrap(Number(read.phaseRad) + Math.PI) : read.phaseRad,
  '10% of phases replaced by noise': (read, random) =>
    random.uniform() < 0.1 ? TURN * random.uniform() : read.phaseRad,
  'phase modulo π': (read) => Number(read.phaseRad) % Math.PI,
} satisfies Record<string, (read: ScanRead, random: Random) => number | null>;

/** How far the damage moves each scan's distance, in each of several tries. A refusal counts as infinitely far. */
export function shiftsM(scans: MeasuredScan[], damage: keyof typeof DAMAGE, tries: number): number[] {
  const learned = learnCalibration(scans, {});
  const random = new Random(1);
  return scans.flatMap((scan) => {
    const cleanM = Number(rangeScan(scan, learned, {}).distanceM);
    return Array.from({ length: tries }, () => {
      const reads = scan.reads.map((read) => ({ ...read, phaseRad: DAMAGE[damage](read, random) }));
      return Math.abs((rangeScan({ ...scan, reads }, learned, {}).distanceM ?? Number.POSITIVE_INFINITY) - cleanM);
    });
  });
}

/** One simulated site, calibrated along the antenna's axis with one tag, and scored on ten of other kinds off the axis. */
export function simulatedSplit(seed: number, distances: number, fixed: Partial<SiteOptions> = {}): Split {
  const site = randomSite(seed, fixed);
  const random = new Random(seed);
  const spanM = 3.3 + 4 * random.uniform();
  const scanAt = (epc: string, share: number, bearingRad: number, turn: number): MeasuredScan => {
    const distanceM = Number((0.7 + spanM * share).toFixed(2));
    return {
      epc,
      distanceM,
      reads: site.scan({ epc, distanceM, bearingRad, durationS: 20, startUs: 1e15 + turn * 1e8 }),
    };
  };
  return {
    calibration: Array.from({ length: distances }, (_, i) => scanAt('CA', (i + random.uniform()) / distances, 0, i)),
    scored: Array.from({ length: 10 }, (_, i) =>
      scanAt(`B${i}00`, random.uniform(), 0.6 * (random.uniform() - 0.5), distances + i),
    ),
  };
}
