import { TURN } from '../numerics/angles';
import type { Random } from '../numerics/random';

/**
 * Algorithm 2, after Murray, Adams and MacKay (2010). Returns the angle γ of the next point on the
 * ellipse μ + (Z − μ) cos γ + Z′ sin γ, where Z′ is a draw from the centred prior.
 * The last call of the likelihood is at that point.
 */
export function ellipticalSlice(logLikelihood: (cos: number, sin: number) => number, random: Random): number {
  const threshold = logLikelihood(1, 0) + Math.log(random.uniform());
  let angle = TURN * random.uniform();
  let low = angle - TURN;
  let high = angle;
  for (;;) {
    if (logLikelihood(Math.cos(angle), Math.sin(angle)) > threshold || high - low < 1e-12) return angle;
    if (angle < 0) low = angle;
    else high = angle;
    angle = low + (high - low) * random.uniform();
  }
}
