/** Turns a measured scan into a belief about its distance, under one calibration. */
import { Curves } from '../calibration/curves';
import type { CalibrationModel } from '../calibration/model';
import { type ScanFit, VIEWS, type View } from '../slope/fit-scan';
import { Belief, logEdges } from './belief';
import { type Blend, blendMasses, type LogLikelihoods } from './blend';
import { Comb } from './comb';
import { Likelihood } from './likelihood';

/** A tag may be this far beyond the farthest measured distance, or twice as far, before it is refused. */
const REACH_M = 8;
/** In standard deviations. */
const MAX_SLOPE_GAP = 4;

export class Ranger {
  readonly nearestM: number;
  readonly farthestM: number;
  readonly limitM: number;
  private readonly edgesM: Float64Array;
  private readonly prior: Float64Array;
  private readonly likelihoods = new Map<View, Likelihood>();

  constructor(private readonly model: CalibrationModel) {
    const distances = Object.values(model.curves).flatMap(({ spots }) => spots.map((point) => point.distanceM));
    this.nearestM = Math.min(...distances);
    this.farthestM = Math.max(...distances);
    this.limitM = this.farthestM + Math.max(this.farthestM, REACH_M);
    this.edgesM = logEdges(1.4 * this.limitM);
    this.prior = this.priorMasses(new Set(distances).size);
    for (const view of VIEWS) {
      const curves = model.curves[view];
      if (curves) this.likelihoods.set(view, new Likelihood(new Curves(curves.spots, curves.settings), this.edgesM));
    }
  }

  /** One belief for each of the blends. */
  beliefs(fit: ScanFit, epc: string, blends: readonly Blend[]): Belief[] {
    const logLikelihoods = this.logLikelihoods(fit, epc);
    return blends.map((blend) => new Belief(this.edgesM, blendMasses(blend, logLikelihoods, this.prior)));
  }

  /** The calibration's own mixture of blends, sharpened by the tag's comb if it has one. */
  belief(fit: ScanFit, epc: string, useComb: boolean): Belief {
    const logLikelihoods = this.logLikelihoods(fit, epc);
    const masses = new Float64Array(this.prior.length);
    for (const blend of this.model.blends) {
      const part = blendMasses(blend, logLikelihoods, this.prior);
      for (let i = 0; i < masses.length; i++) masses[i] += blend.weight * part[i];
    }
    const belief = new Belief(this.edgesM, masses);
    const comb = useComb && this.model.combs.find((candidate) => candidate.epc === epc);
    return comb ? new Comb(comb).sharpen(belief, fit.process.phaseAt(comb.centreMhz).phaseRad) : belief;
  }

  /** Which side of the calibration the scan's slope lies on, if it is far outside. */
  outside({ views }: ScanFit): 'near' | 'far' | null {
    const view = views.echo && this.likelihoods.has('echo') ? 'echo' : 'phase';
    const nearest = this.likelihoods.get(view)?.nearestSlope(views[view] ?? []);
    if (!nearest || nearest.gap < MAX_SLOPE_GAP) return null;
    return nearest.distanceM > this.farthestM ? 'far' : 'near';
  }

  private logLikelihoods({ views }: ScanFit, epc: string): LogLikelihoods {
    const result: LogLikelihoods = {};
    for (const [view, likelihood] of this.likelihoods) {
      const mixture = views[view];
      if (mixture) result[view] = likelihood.of(mixture, epc).map(Math.log);
    }
    return result;
  }

  /** Flat where the user calibrated, and falling beyond: the more slowly, the fewer distances say where tags go. */
  private priorMasses(distances: number): Float64Array {
    const scaleM = (this.farthestM - this.nearestM) / 4 + REACH_M / distances;
    return this.edgesM.slice(1).map((highM, i) => {
      const beyondM = Math.max(0, this.nearestM - highM, this.edgesM[i] - this.farthestM);
      return (highM - this.edgesM[i]) / (1 + (beyondM / scaleM) ** 2);
    });
  }
}
