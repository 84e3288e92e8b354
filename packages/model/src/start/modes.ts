import { meanDirections } from '../design';
import { centred, TURN } from '../numerics/angles';
import type { Random } from '../numerics/random';
import { clamp, logPrior } from '../priors';
import { Chain, type Problem } from '../steps/chain';
import { collapseCurve, drawCurve, moveAmplitude, moveLengthscale, moveWraps, scanShapes } from '../steps/curve';
import { findResiduals, moveNoise, weighObservations } from '../steps/noise';
import { type Step, sweep } from '../steps/step';
import { studentLogLikelihood } from '../steps/student';
import type { Unwrapping } from '../steps/wrap-proposals';
import { guessCurves, isSameUnwrapping, turnedAtGaps, withoutRepeats } from './guesses';

const SETTLING_SWEEPS = 40;
const SCORING_SWEEPS = 20;
/** Heavy tails at first, so that outliers cannot bend the guess. */
const STARTING_DOF = 4;
/** Modes within this many nats of the best are offered to the sampler, which weighs them exactly. */
const RIVAL_NATS = 15;

/** A local peak of the posterior. */
export interface Mode extends Unwrapping {
  curve: Float64Array;
  /** The approximate log posterior mass, up to a constant. */
  score: number;
}

/** Runs a short chain from each guess at the unwrapping. Returns the distinct modes that they reach, best first. */
export function findModes(problem: Problem, random: Random): Mode[] {
  const design = meanDirections(problem.design);
  const reduced = { ...problem, design, priors: { ...problem.priors, nugget: null } };
  const byScore = (a: Mode, b: Mode): number => b.score - a.score;
  const guesses = guessCurves(design, problem.priors.slope.sd);
  const found = guesses.map((guess) => settle(reduced, guess, [moveWraps, moveWraps], random)).sort(byScore);
  const variants = turnedAtGaps(found[0].curve, design.inputs).map((guess) => settle(reduced, guess, [], random));
  const modes = [...found, ...variants].sort(byScore);
  const rivals = modes.filter((mode) => mode.score >= modes[0].score - RIVAL_NATS);
  const distinct = withoutRepeats(rivals, (a, b) => isSameUnwrapping(a.curve, b.curve));
  return distinct.filter((mode) => !distinct.some((other) => isSteeperAlias(mode, other, design.inputs)));
}

/** A chain that stands on the curve, with each observation unwrapped to its nearest turn. */
export function chainOn(problem: Problem, curve: Float64Array): Chain {
  const chain = new Chain(problem);
  const { starts, observed } = problem.design;
  const directions = problem.priors.nugget === null ? curve : meanDirections(problem.design).observed;
  chain.curve.set(curve);
  for (let j = 0; j < curve.length; j++) {
    chain.offsets[j] = centred(directions[j] - curve[j]);
    chain.offsetVariances[j] += chain.offsets[j] ** 2;
    const centre = curve[j] + chain.offsets[j];
    for (let i = starts[j]; i < starts[j + 1]; i++) chain.unwrapped[i] = centre + centred(observed[i] - centre);
  }
  findResiduals(chain);
  const typical = chain.residuals.map(Math.abs).sort()[observed.length >> 1];
  chain.noise = clamp(problem.priors.noise, Math.max(0.02, 1.5 * typical));
  chain.dof = STARTING_DOF;
  return chain;
}

function settle(problem: Problem, guess: Float64Array, searchMoves: Step<Chain>[], random: Random): Mode {
  const chain = chainOn(problem, guess);
  weighObservations(chain, 0, random);
  scanShapes(chain);
  drawCurve(chain, random);
  const curve = new Float64Array(guess.length);
  let score = 0;
  for (let n = -SETTLING_SWEEPS; n < SCORING_SWEEPS; n++) {
    moveNoise(chain, random);
    weighObservations(chain, Number.POSITIVE_INFINITY, random);
    sweep([collapseCurve, moveLengthscale, moveAmplitude], chain, random);
    if (n < 0) sweep(searchMoves, chain, random);
    drawCurve(chain, random);
    if (n < 0) continue;
    score += logMass(chain) / SCORING_SWEEPS;
    for (let j = 0; j < curve.length; j++) curve[j] += chain.curve[j] / SCORING_SWEEPS;
  }
  const turns = curve.map((level, j) => Math.round((level - problem.design.observed[j]) / TURN));
  return { curve, turns, score, rung: chain.rung, amplitude: chain.amplitude };
}

/** The evidence given the scales, with its Gaussian likelihood exchanged for the Student t one. */
function logMass(chain: Chain): number {
  findResiduals(chain);
  const { residuals, precisions, noise, dof } = chain;
  const misfit = residuals.reduce((sum, residual, j) => sum + precisions[j] * residual * residual, 0);
  const logLikelihood = studentLogLikelihood(residuals, noise, dof);
  return chain.logPosterior + misfit / 2 + logLikelihood + logPrior(chain.problem.priors.noise, noise);
}

/** On evenly spaced inputs, a slope one turn per input steeper fits just as well. People mean the gentler one. */
function isSteeperAlias(mode: Mode, other: Mode, inputs: Float64Array): boolean {
  const last = inputs.length - 1;
  const rise = ({ curve }: Mode): number => Math.abs(curve[last] - curve[0]);
  if (rise(mode) <= rise(other) || mode.score > other.score + 5) return false;
  const extra = mode.turns.map((turns, j) => turns - other.turns[j] - mode.turns[0] + other.turns[0]);
  const onLine = (turns: number, j: number): boolean =>
    Math.abs(turns - (extra[last] * (inputs[j] - inputs[0])) / (inputs[last] - inputs[0])) < 0.02;
  return last > 1 && extra.filter(onLine).length > 0.9 * inputs.length;
}
