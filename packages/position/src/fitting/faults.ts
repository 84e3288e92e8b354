/** Finds what the record gets wrong: a mistyped spot, a changed cable, an antenna that is not where the config says. */
import type { Place } from '@tagrange/contract';
import { areaOf, within } from '../floor/bounds';
import { momentsOf } from '../floor/grid';
import { separationM } from '../floor/places';
import { mean, median } from './averages';
import { converge, type Fitted, newtonStep } from './converge';
import { copyOf, type DraftStay, guessOffsets } from './draft';
import { firstOfAntenna, OF_ANTENNA, parametersOf } from './parameters';
import { searchFloor } from './whereabouts';

/** With fewer, the other spots cannot outvote one. */
const MIN_SPOTS_TO_DOUBT = 4;
/** A spot is wrong if its place explains it this much worse than the floor does on average. */
const WRONG_SPOT_ODDS = 1e-3;
/** A jump is worth fitting if it has this many stays on each side, and spans this many standard errors. */
const JUMP = { stays: 2, errors: 2.8 };
export const MIN_CABLE_CHANGE_M = 0.7;
/** Residuals are cut off at this many standard deviations, so that no few stays make a jump. */
const CLIP = 4;
/** What a change must add to the log posterior to be believed, and the hint that makes a move worth fitting. */
const GAIN = { jump: 9, move: 7, hint: 3 };
export const MIN_MOVE_M = 0.5;

export interface WrongSpot {
  stay: DraftStay['stay'];
  seemsAtM: Place;
}

/** Leaves out the spot that is most clearly not where it was said to be, if there is one. */
export function withoutWrongSpot(fitted: Fitted): { fitted: Fitted; fault: WrongSpot } | null {
  const spots = fitted.found.filter(({ stay }) => stay.placeM && stay.links.length >= 3);
  if (spots.length < MIN_SPOTS_TO_DOUBT) return null;
  const [worst] = spots
    .map(({ stay, evidence, logLikelihood }) => {
      const floorM = within(fitted.draft.boundsM, evidence.reachM);
      const { cells, integral } = searchFloor(evidence, floorM);
      return { stay, odds: Math.exp(logLikelihood) / (integral / areaOf(floorM)), seemsAtM: momentsOf(cells).meanM };
    })
    .filter(({ stay, odds, seemsAtM }) => odds < WRONG_SPOT_ODDS && separationM(seemsAtM, stay.placeM as Place) > 1)
    .sort((a, b) => a.odds - b.odds);
  if (!worst) return null;
  const draft = copyOf({ ...fitted.draft, stays: fitted.draft.stays.filter((stay) => stay !== worst.stay) });
  return { fitted: converge(draft, true), fault: { stay: worst.stay.stay, seemsAtM: worst.seemsAtM } };
}

export interface Jump {
  antenna: number;
  /** The time of the first stay after it. */
  timeMs: number;
  /** The index of the antenna as it was before. */
  past: number;
}

/** Each antenna's slope residuals in standard deviations, oldest first. */
function slopeResiduals({ draft, found }: Fitted): { timeMs: number; residual: number }[][] {
  const series = draft.antennas.map((): { timeMs: number; residual: number }[] => []);
  for (const { stay, evidence, placesM } of found.toSorted((a, b) => a.stay.stay.timeMs - b.stay.stay.timeMs)) {
    const { values, precisions } = evidence.slopes;
    const draws = placesM.map(([xM, yM]) => {
      evidence.density(xM, yM);
      return evidence.links.map((_, i) => (values[i] - evidence.slopes.offset) * Math.sqrt(precisions[i]));
    });
    for (const [i, { antenna }] of evidence.links.entries()) {
      const residual = Math.max(-CLIP, Math.min(CLIP, median(draws.map((draw) => draw[i]))));
      if (precisions[i] > 0) series[antenna].push({ timeMs: stay.stay.timeMs, residual });
    }
  }
  return series;
}

function likeliestJump(fitted: Fitted): { antenna: number; timeMs: number } | undefined {
  const jumps = slopeResiduals(fitted).flatMap((series, antenna) => {
    if (fitted.draft.antennas[antenna].isPast) return [];
    const overall = mean(series.map(({ residual }) => residual));
    let excess = 0;
    return series.flatMap(({ timeMs, residual }, before) => {
      const after = series.length - before;
      const errors = Math.abs(excess) * Math.sqrt(1 / before + 1 / after);
      excess += residual - overall;
      return Math.min(before, after) >= JUMP.stays && timeMs > series[before - 1].timeMs
        ? { antenna, timeMs, errors }
        : [];
    });
  });
  // The unknown places hide part of a jump, so this is only a hint, which a second fit then tests.
  return jumps.filter(({ errors }) => errors > JUMP.errors).sort((a, b) => b.errors - a.errors)[0];
}

/** Gives an antenna whose slope jumped at some time separate offsets for before and after. */
export function withJump(fitted: Fitted): { fitted: Fitted; fault: Jump } | null {
  const jump = likeliestJump(fitted);
  if (!jump) return null;
  const { antenna, timeMs } = jump;
  const draft = copyOf(fitted.draft);
  const past = draft.antennas.push({ ...structuredClone(draft.antennas[antenna]), isPast: true }) - 1;
  for (const { stay, links } of draft.stays) {
    for (const link of links) if (link.antenna === antenna && stay.timeMs < timeMs) link.antenna = past;
  }
  for (const index of [antenna, past]) guessOffsets(draft, index);
  const split = converge(draft);
  const byM = draft.antennas[antenna].model.slopeOffsetM - draft.antennas[past].model.slopeOffsetM;
  const isReal = split.logPosterior - fitted.logPosterior > GAIN.jump && Math.abs(byM) > MIN_CABLE_CHANGE_M;
  return isReal ? { fitted: split, fault: { antenna, timeMs, past } } : null;
}

/** What freeing an antenna's position would add to the log posterior, by a score test. */
function hintOfMove(fitted: Fitted, antenna: number): number {
  const antennas = fitted.draft.antennas.map((one, index) => (index === antenna ? { ...one, isLoose: true } : one));
  const { step, square } = newtonStep({ ...fitted, parameters: parametersOf({ ...fitted.draft, antennas }) });
  const first = firstOfAntenna(antenna);
  const isFar = Math.hypot(step[first + OF_ANTENNA.x], step[first + OF_ANTENNA.y]) > MIN_MOVE_M / 2;
  return isFar ? (square - newtonStep(fitted).square) / 2 : 0;
}

/** Frees the position of the antenna that most clearly is somewhere else, if there is one. */
export function withMove(fitted: Fitted): { fitted: Fitted; fault: number } | null {
  const hints = fitted.draft.antennas.map(({ isLoose }, antenna) => (isLoose ? 0 : hintOfMove(fitted, antenna)));
  const antenna = hints.indexOf(Math.max(...hints));
  if (!(hints[antenna] > GAIN.hint)) return null;
  const draft = copyOf(fitted.draft);
  draft.antennas[antenna].isLoose = true;
  const freed = converge(draft, true);
  const { shiftXM, shiftYM } = draft.antennas[antenna].model;
  const isReal = freed.logPosterior - fitted.logPosterior > GAIN.move && Math.hypot(shiftXM, shiftYM) > MIN_MOVE_M;
  return isReal ? { fitted: freed, fault: antenna } : null;
}
