/** Learns how widely measurements scatter about the law, and how much tags differ. */
import { usableSlope } from '../room/evidence';
import { type Residuals, robustWeight } from '../room/residuals';
import { ALIKE_SHARE, type Draft, TYPICAL } from './draft';
import type { Whereabouts } from './whereabouts';

/** The standard deviation of each scale's logarithm, before any stay is seen. */
const LOG_SD = { slopeScatterM: 0.5, slopeTrust: 0.25, levelScatterDb: 0.35 };
type Scale = keyof typeof LOG_SD;
const SCALES = Object.keys(LOG_SD) as Scale[];
/** The prior on a kind's share of alike tags is worth this many stays. */
const ALIKE_PRIOR_STAYS = 6;

export class Scatter {
  private readonly scales = Object.fromEntries(SCALES.map((scale) => [scale, { seen: 0, expected: 0, count: 0 }]));
  private readonly kinds: { alike: number; all: number }[];

  constructor(private readonly draft: Draft) {
    this.kinds = draft.kinds.map(() => ({ alike: 0, all: 0 }));
  }

  /** Adds one draw of a stay, whose evidence must have been left at that place and spread. */
  add({ evidence, placesM, stay }: Whereabouts, spread: number, share: number): void {
    const weight = (stay.weight * share) / placesM.length;
    const { physics } = this.draft;
    const tally = (scale: Scale, residuals: Residuals, link: number, sd: number): void => {
      const precision = residuals.precisions[link];
      const square = residuals.square(link);
      const part = weight * sd * sd * precision;
      const sums = this.scales[scale];
      sums.seen += part * robustWeight(square) * (square + residuals.offsetVariance * precision);
      sums.expected += part;
      if (precision > 0) sums.count += weight;
    };
    for (const [i, link] of evidence.links.entries()) {
      tally('slopeScatterM', evidence.slopes, i, link.law.slopeScatterM);
      tally('slopeTrust', evidence.slopes, i, physics.slopeTrust * (usableSlope(link)?.sdM ?? 0));
      tally('levelScatterDb', evidence.levels, i, physics.levelScatterDb);
    }
    this.kinds[stay.kind].all += weight;
    if (spread === 0) this.kinds[stay.kind].alike += weight;
  }

  /** One step towards the likeliest values. Returns the largest change of a scale's logarithm. */
  update(): number {
    const { physics, kinds, antennas } = this.draft;
    for (const [i, kind] of kinds.entries()) {
      const prior = kind.kind === null ? ALIKE_SHARE.other : ALIKE_SHARE.learned;
      // The last term keeps room for an unlike tag, however many alike ones were seen.
      kind.alikeShare = Math.min(
        0.97,
        (this.kinds[i].alike + ALIKE_PRIOR_STAYS * prior) / (this.kinds[i].all + ALIKE_PRIOR_STAYS),
      );
    }
    const steps = SCALES.map((scale) => {
      const { seen, expected, count } = this.scales[scale];
      // Each antenna's own parameters take up some of its residuals.
      const fitted = (scale === 'levelScatterDb' ? 1.5 : 1) * antennas.length;
      const free = expected * Math.max(0, 1 - fitted / (count + 1e-9));
      const priorPrecision = LOG_SD[scale] ** -2;
      const pull = seen - free - priorPrecision * Math.log(physics[scale] / TYPICAL[scale]);
      const step = Math.max(-0.3, Math.min(0.3, pull / (1.1 * free + priorPrecision)));
      physics[scale] *= Math.exp(step);
      return Math.abs(step);
    });
    return Math.max(...steps);
  }
}
