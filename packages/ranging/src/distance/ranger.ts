/** Turns a measured scan into a belief about its distance, under one calibration. */
import type { Estimate } from '@tagrange/contract';
import { zeros } from '@tagrange/model/numerics';
import { Curves } from '../calibration/curves';
import type { CalibrationModel } from '../calibration/model';
import { identityOf } from '../kinds/identity';
import type { Kind } from '../kinds/kind-of';
import { type ScanFit, VIEWS, type View } from '../slope/fit-scan';
import type { Look, SlopeWindow } from '../slope/short-look';
import { dot } from '../statistics';
import { Belief, logEdges } from './belief';
import { type Blend, blendMasses, type LogLikelihoods } from './blend';
import { Comb } from './comb';
import { type Explanations, Likelihood, logLikelihoodOf, OFF_LEVEL_CHANCE } from './likelihood';

/** A tag may be this far beyond the farthest measured distance, or twice as far, before it is refused. */
const REACH_M = 8;
/** In standard deviations. */
const MAX_SLOPE_GAP = 4;
/** A distance this little outside the measured ones is not called extrapolated. */
const MARGIN = { m: 0.05, share: 0.03 };
/** How far the window of a look's slopes reaches past the measured ones, in its standard deviation. */
const WINDOW_MARGIN_M = 3;

/**
 * Points cannot show how often someone will change the transmit power. So beside a taught tag's belief stands one of this
 * weight that hardly trusts the level. It widens the interval, and barely moves the median.
 */
const LEVEL_DOUBT = 0.2;

type Explained = Partial<Record<View, Explanations>>;

function logLikelihoodsOf(explained: Explained, offLevelChance: number): LogLikelihoods {
  const logs: LogLikelihoods = {};
  for (const view of VIEWS) if (explained[view]) logs[view] = logLikelihoodOf(explained[view], offLevelChance);
  return logs;
}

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

  lookBelief(look: Look, epc: string): Belief {
    const masses = zeros(this.prior.length);
    this.addPosterior(masses, this.explainLook(look, epc), 1);
    return new Belief(this.edgesM, masses);
  }

  /** For each chance that the level is off, one belief for each of the blends. */
  beliefs(fit: ScanFit, epc: string, blends: readonly Blend[], offLevelChances: readonly number[]): Belief[][] {
    const explained = this.explain(fit, epc);
    return offLevelChances.map((chance) => {
      const logLikelihoods = logLikelihoodsOf(explained, chance);
      return blends.map((blend) => new Belief(this.edgesM, blendMasses([blend], logLikelihoods, this.prior)));
    });
  }

  /** The calibration's own mixture of blends, sharpened by the tag's comb if it has one. A look gets an equal say. */
  belief(fit: ScanFit, epc: string, useComb: boolean, look?: Look): Belief {
    const { blends, offLevelChance = OFF_LEVEL_CHANCE } = this.model;
    const explained = this.explain(fit, epc);
    const masses = blendMasses(blends, logLikelihoodsOf(explained, offLevelChance), this.prior);
    const doubting = explained.direct ?? explained.echo;
    if (doubting && this.taught(epc) !== 'none') this.addPosterior(masses, doubting.offLevel, LEVEL_DOUBT);
    if (look) this.addPosterior(masses, this.explainLook(look, epc), 1);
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

  private addPosterior(masses: Float64Array, likelihood: Float64Array, weight: number): void {
    const scale = weight / dot(likelihood, this.prior);
    for (let i = 0; i < masses.length; i++) masses[i] += scale * likelihood[i] * this.prior[i];
  }

  private explainLook({ view, mixture }: Look, epc: string): Float64Array {
    return this.likelihoodOf(view).ofLook(mixture, identityOf(epc, this.kinds));
  }

  private explain({ views }: ScanFit, epc: string): Explained {
    const explained: Explained = {};
    const identity = identityOf(epc, this.kinds);
    for (const [view, likelihood] of this.likelihoods) {
      const mixture = views[view];
      if (mixture) explained[view] = likelihood.of(mixture, identity);
    }
    return explained;
  }

  /** Flat where the user calibrated, and falling beyond: the more slowly, the fewer distances say where tags go. */
  private priorMasses(distances: number): Float64Array {
    const scaleM = (this.farthestM - this.nearestM) / 4 + REACH_M / distances;
    return this.edgesM.slice(1).map((highM, i) => {
      const beyondM = Math.max(0, this.nearestM - highM, this.edgesM[i] - this.farthestM);
      return (highM - this.edgesM[i]) / (1 + (beyondM / scaleM) ** 2) ** 1.5;
    });
  }
}
