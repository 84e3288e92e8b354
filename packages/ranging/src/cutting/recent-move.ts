/**
 * A scan is cut only on ample evidence, which takes most of a sweep to gather. The live estimate looks for a move on
 * less, since it can check a suspicion against the distance, and a mistake there is not stored in the history.
 */
import { voteOn } from './movement';
import type { Visit } from './visits';

/** Summed log likelihood ratios: four or five returns that do not repeat. */
const SUSPECTED = 6;

/** The first of the newest visits that do not repeat the earlier ones, or null if the tag seems to be where it was. */
export function findRecentMove(visits: readonly Visit[]): Visit | null {
  const first = new Map<number, Visit>();
  let doubted: Visit[] = [];
  let evidence = 0;
  for (const visit of visits) {
    const earlier = first.get(visit.channel);
    if (earlier) evidence = Math.max(0, evidence + voteOn(visit, earlier));
    doubted.push(visit);
    if (evidence > 0) continue;
    for (const agreed of doubted) if (!first.has(agreed.channel)) first.set(agreed.channel, agreed);
    doubted = [];
  }
  return evidence > SUSPECTED ? doubted[0] : null;
}
