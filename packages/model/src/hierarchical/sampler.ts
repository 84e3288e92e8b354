import { type CollapsedMethod, DRAWS } from '../methods/collapsed';
import type { Random } from '../numerics/random';
import type { Chain } from '../steps/chain';
import { collapseCurve } from '../steps/curve';
import { type Step, sweep } from '../steps/step';
import { UPPER_STEPS, type UpperLevel } from './upper-level';

/** The upper level is cheap beside the groups, and mixes more slowly. */
const UPPER_SWEEPS = 6;
const STARTING_SWEEPS = 25;

export interface Hierarchy {
  sign: 1 | -1;
  upper: UpperLevel;
  groups: Chain[];
}

/** Each group has one vote, which counts for less when its slope is within its own uncertainty of zero. */
export function usualSign(methods: CollapsedMethod[], random: Random): 1 | -1 {
  let votes = 0;
  for (const method of methods) {
    const chain = method.start(random);
    collapseCurve(chain);
    const { regression } = chain;
    votes += Math.tanh(regression.slopeScore(0) / Math.sqrt(regression.slopePrecision() + 1e-9));
  }
  return votes < 0 ? -1 : 1;
}

/** Fits the upper level to the groups as they start, so that its prior does not drag them from their modes. */
export function startHierarchy(methods: CollapsedMethod[], upper: UpperLevel, sign: 1 | -1, random: Random): Hierarchy {
  const hierarchy = { sign, upper, groups: methods.map((method) => method.start(random)) };
  hierarchy.groups.forEach(collapseCurve);
  for (let n = 0; n < STARTING_SWEEPS; n++) moveUpperLevel(hierarchy, random);
  drawGroups(hierarchy, random);
  return hierarchy;
}

/** Algorithm 4, with the upper level updated while the groups' curves and slopes are integrated out. */
export function hierarchySteps(groupMoves: Step<Chain>[]): Step<Hierarchy>[] {
  function moveGroups({ groups }: Hierarchy, random: Random): void {
    for (const chain of groups) sweep(groupMoves, chain, random);
  }
  return [moveGroups, moveUpperLevel, drawGroups];
}

function moveUpperLevel({ sign, upper, groups }: Hierarchy, random: Random): void {
  for (const [group, { regression }] of groups.entries()) {
    const precision = regression.slopePrecision();
    // A group with one input says nothing about its slope.
    const isInformative = precision > 1e-9;
    upper.precisions[group] = isInformative ? precision : 0;
    upper.estimates[group] = isInformative ? (sign * regression.slopeScore(0)) / precision : 0;
  }
  for (let n = 0; n < UPPER_SWEEPS; n++) sweep(UPPER_STEPS, upper, random);
}

function drawGroups({ sign, upper, groups }: Hierarchy, random: Random): void {
  for (const [group, chain] of groups.entries()) {
    chain.slopePrior.mean = sign * upper.expected(group);
    chain.slopePrior.sd = upper.scatter;
    sweep(DRAWS, chain, random);
  }
}
