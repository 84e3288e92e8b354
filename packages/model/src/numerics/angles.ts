export const TURN = 2 * Math.PI;

/** The same angle in [0, 2π). */
export function wrap(angle: number): number {
  const wrapped = angle - TURN * Math.floor(angle / TURN);
  return wrapped < TURN && wrapped >= 0 ? wrapped : 0;
}

/** The same angle in [−π, π]: the short way round. */
export function centred(angle: number): number {
  return angle - TURN * Math.floor(angle / TURN + 0.5);
}

/** The mean direction, in [−π, π]. */
export function circularMean(angles: Iterable<number>): number {
  let sines = 0;
  let cosines = 0;
  for (const angle of angles) {
    sines += Math.sin(angle);
    cosines += Math.cos(angle);
  }
  return Math.atan2(sines, cosines);
}
