import type { Place } from '@tagrange/contract';
import { TAGS } from './room';

/** In each turn, one tag is carried to its next stop. */
export const TURN_S = 40;
const FIRST_WALK_S = 5;
const WALK_S = 6;

/** When the walk of a turn begins. */
export function walkStartS(turn: number): number {
  return FIRST_WALK_S + turn * TURN_S;
}

/** Where a tag is, this long after the first estimates. */
export function placeAt(tag: number, elapsedS: number): Place {
  const { stopsM } = TAGS[tag];
  const sinceFirstS = elapsedS - walkStartS(tag);
  if (sinceFirstS <= 0) return stopsM[0];
  const roundS = TURN_S * TAGS.length;
  const walk = Math.floor(sinceFirstS / roundS);
  const done = Math.min(1, (sinceFirstS % roundS) / WALK_S);
  const [from, to] = [stopsM[walk % stopsM.length], stopsM[(walk + 1) % stopsM.length]];
  return [from[0] + done * (to[0] - from[0]), from[1] + done * (to[1] - from[1])];
}
