/** Turns a measured scan into a belief about its distance, under one calibration. */
import type { Estimate } from '@tagrange/contract';
import { Curves } from '../calibration/curves';
import type { CalibrationModel } from '../calibration/model';
import { identityOf } from '../kinds/identity';
import type { Kind } from '../kinds/kind-of';
import { type ScanFit, VIEWS, type View } from '../slope/fit-scan';
import type { Look, SlopeWindow } from '../slope/short-look';
import { Belief, logEdges } from './belief';
import { type Blend, blendMasses, type LogLikelihoods } from './blend';
import { Comb } from './comb';
import { Likelihood } from './likelihood';

/** A tag may be this far beyond the farthest measured distance, or twice as far, before it is refused. */
const REACH_M = 8;
/** In standard deviations. */
const MAX_SLOPE_GAP = 4;
/** A distance this little outside the measured ones is not called extrapolated. */
const MARGIN = { m: 0.05, share: 0.03 };
/** How far the window of a look's slopes reaches past the measured ones, in its standard deviation. */
const WINDOW_MARGIN_M = 3;

const rangers = new WeakMap<CalibrationModel, Ranger>();

export class Ranger {
  readonly nearestM: number;
  readonly farthestM: number;
  readonly limitM: number;
  private readonly edgesM: Float64Array;
  private readonly prior: Float64Array;
  private readonly likelihoods = new Map<View, Likelihood>();

  constructor(
    private readonly model: CalibrationModel,
    private readonly kinds?: readonly Kind[],
  ) {
    const distances = Object.values(model.curves).flatMap(({ points }) => points.map((point) => point.distanceM));
    this.nearestM = Math.min(...distances);
    this.farthestM = Math.max(...distances);
    this.limitM = this.farthestM + Math.max(this.farthestM, REACH_M);
    this.edgesM = logEdges(1.4 * this.limitM);
    this.prior = this.priorMasses(new Set(distances).size);
    for (const view of VIEWS) {
      const curves = model.curves[view];
      if (curves)
        this.likelihoods.set(
          view,
          new Likelihood(
            new Curves({ points: curves.points, comparisons: model.comparisons, kinds }, curves.settings),
            this.edgesM,
          ),
        );
    }
  }

  /** A model's ranger is kept for as long as the kinds are the same list. */
  static of(model: CalibrationModel, kinds?: readonly Kind[]): Ranger {
    const kept = rangers.get(model);
    const ranger = kept && kept.kinds === kinds ? kept : new Ranger(model, kinds);
    rangers.set(model, ranger);
    return ranger;
  }

  /** The curves of the view that a scan's published slope comes from. */
  get curves(): Curves {
    return this.likelihoodOf('echo').curves;
  }

  get window(): SlopeWindow {
    const slopes = (this.model.curves.echo ?? this.model.curves.phase)?.points.map(({ slopeM }) => slopeM) ?? [];
    const [lowM, highM] = [Math.min(...slopes), Math.max(...slopes)];
    return { centreM: (lowM + highM) / 2, sdM: (highM - lowM) / 2 + WINDOW_MARGIN_M };
  }

  taught(epc: string): NonNullable<Estimate['taught']> {
    const known = this.curves.known(identityOf(epc, this.kinds));
    if (known.epc !== null) return 'tag';
    return known.kind === null ? 'none' : 'kind';
  }

  isExtrapolated(distanceM: number): boolean {
    return Math.max(this.nearestM - distanceM, distanceM - this.farthestM) > MARGIN.m + MARGIN.share * distanceM;
  }

  lookBelief({ view, mixture }: Look, epc: string): Belief {
    const values = this.likelihoodOf(view).ofLook(mixture, identityOf(epc, this.kinds));
    return new Belief(
      this.edgesM,
      values.map((value, i) => value * this.prior[i]),
    );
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

  /** Every calibration has the phase view. */
  private likelihoodOf(view: View): Likelihood {
    return this.likelihoods.get(view) ?? (this.likelihoods.get('phase') as Likelihood);
  }

  private logLikelihoods({ views }: ScanFit, epc: string): LogLikelihoods {
    const result: LogLikelihoods = {};
    for (const [view, likelihood] of this.likelihoods) {
      const mixture = views[view];
      if (mixture) result[view] = likelihood.of(mixture, identityOf(epc, this.kinds)).map(Math.log);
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
