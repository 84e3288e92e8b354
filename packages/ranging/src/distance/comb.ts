/**
 * The carrier phase as a ruler. On a fixed path it turns once in 16 cm, and what remains when that turning is
 * divided out changes slowly, so it is a complex GP in distance. Its likelihood is a comb.
 */
import { centred, cholesky, logDeterminant, solveLower, TURN } from '@tagrange/model/numerics';
import { mostProbable, positive } from '../hyperparameters';
import { RAD_PER_MHZ_PER_M } from '../physics';
import { dot, normalDensity } from '../statistics';
import { Belief } from './belief';

export interface CombModel {
  epc: string;
  centreMhz: number;
  /** 2 if the reader's phase is known only modulo π, which halves the spacing of the teeth. */
  harmonic: 1 | 2;
  /** The phase at `centreMhz`, rising with distance. */
  points: { distanceM: number; carrierRad: number }[];
  settings: Record<keyof typeof SETTINGS, number>;
}

const SETTINGS = {
  lengthscaleM: positive(1.5, 4, 1.5),
  /** From the tape measure, and from standing waves too fine for the calibration to follow. */
  noiseRad: positive(0.2, 2.5, 1.25),
};
/** The chance that a scan is off the path after all, and that all of it is half a turn off. */
const OFF_PATH = 0.03;
const FLIPPED = 0.02;
const CELL_M = 0.001;
const CELLS_PER_KNOT = 20;
const MAX_CELLS = 8000;

/** The wrapped normal density over the uniform one. Once wide, it is the first term of its Fourier series. */
function toothHeight(errorRad: number, variance: number): number {
  if (variance > 2) return 1 + 2 * Math.exp(-variance / 2) * Math.cos(errorRad);
  return TURN * normalDensity(centred(errorRad), variance);
}

export class Comb {
  readonly logLikelihood: number;
  private readonly factor: Float64Array;
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;

  static learn(data: Omit<CombModel, 'settings'>): CombModel {
    return { ...data, settings: mostProbable(SETTINGS, (settings) => new Comb({ ...data, settings }).logLikelihood) };
  }

  constructor(private readonly model: CombModel) {
    const { points, settings } = model;
    const count = points.length;
    this.factor = new Float64Array(count * count);
    for (const [i, point] of points.entries()) {
      for (let j = 0; j <= i; j++) this.factor[i * count + j] = this.kernel(point.distanceM, points[j].distanceM);
      this.factor[i * count + i] += settings.noiseRad ** 2;
    }
    cholesky(this.factor, count);
    const remainders = points.map(({ carrierRad, distanceM }) => this.remainder(carrierRad, distanceM));
    this.real = Float64Array.from(remainders, Math.cos);
    this.imaginary = Float64Array.from(remainders, Math.sin);
    solveLower(this.factor, count, this.real);
    solveLower(this.factor, count, this.imaginary);
    // A unit phasor varies in one direction only, so its two parts hold one observation's worth between them.
    const squares = dot(this.real, this.real) + dot(this.imaginary, this.imaginary);
    this.logLikelihood = -0.5 * (squares + logDeterminant(this.factor, count));
  }

  /** The belief times the comb. */
  sharpen(belief: Belief, carrierRad: number): Belief {
    const [lowM, highM] = [belief.quantile(1e-4), belief.quantile(1 - 1e-4)];
    const cells = Math.min(MAX_CELLS, Math.ceil((highM - lowM) / CELL_M));
    const edgesM = Float64Array.from({ length: cells + 1 }, (_, i) => lowM + ((highM - lowM) * i) / cells);
    const masses = new Float64Array(cells);
    let expected = this.at(lowM);
    for (let i = 0; i < cells; i++) {
      if (i % CELLS_PER_KNOT === 0) expected = this.at(edgesM[Math.min(cells, i + CELLS_PER_KNOT / 2)]);
      const error = this.remainder(carrierRad, (edgesM[i] + edgesM[i + 1]) / 2) - expected.angle;
      const tooth =
        (1 - FLIPPED) * toothHeight(error, expected.variance) +
        FLIPPED * toothHeight(error + Math.PI, expected.variance);
      const likelihood = OFF_PATH + (1 - OFF_PATH) * tooth;
      masses[i] = likelihood * belief.between(edgesM[i], edgesM[i + 1]);
    }
    return new Belief(edgesM, masses);
  }

  private remainder(carrierRad: number, distanceM: number): number {
    return this.model.harmonic * (carrierRad - RAD_PER_MHZ_PER_M * this.model.centreMhz * distanceM);
  }

  /** Matérn 3/2. */
  private kernel(aM: number, bM: number): number {
    const lag = (Math.sqrt(3) * Math.abs(aM - bM)) / this.model.settings.lengthscaleM;
    return (1 + lag) * Math.exp(-lag);
  }

  private at(distanceM: number): { angle: number; variance: number } {
    const { points, settings } = this.model;
    const row = Float64Array.from(points, (point) => this.kernel(distanceM, point.distanceM));
    solveLower(this.factor, points.length, row);
    const [real, imaginary] = [dot(row, this.real), dot(row, this.imaginary)];
    const variance = 1 - dot(row, row) + settings.noiseRad ** 2;
    return { angle: Math.atan2(imaginary, real), variance: variance / (real ** 2 + imaginary ** 2 + 1e-9) };
  }
}
