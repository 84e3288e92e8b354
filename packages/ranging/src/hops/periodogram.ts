/** The rate at which phases turn, modulo π, across frequency or time: the peak of their circular periodogram. */

/** Doubled phases as unit vectors, summed, at one frequency or after one lapse of time. */
export interface Phasor {
  across: number;
  re: number;
  im: number;
}

export interface Rates {
  limit: number;
  step: number;
}

/** Up to about 38 m of air and cable, in steps well inside the width of a peak over the widest band. */
export const SLOPES_RAD_PER_MHZ: Rates = { limit: 1.6, step: 0.02 };

export function phasorOf(across: number, phaseRad: number): Phasor {
  return { across, re: Math.cos(2 * phaseRad), im: Math.sin(2 * phaseRad) };
}

/**
 * `strength` is the length of the phasors' sum once that rate is taken out. If they are steps in phase, which must
 * start from zero, `areSteps` counts only the part of the sum that points at zero.
 */
export function peakRate(
  phasors: readonly Phasor[],
  { limit, step }: Rates,
  areSteps = false,
): { rate: number; strength: number } {
  const count = 1 + 2 * Math.round(limit / step);
  const [sumRe, sumIm] = [new Float64Array(count), new Float64Array(count)];
  for (const { across, re, im } of phasors) {
    const [first, turn] = [2 * limit * across, -2 * step * across];
    const [turnRe, turnIm] = [Math.cos(turn), Math.sin(turn)];
    let x = re * Math.cos(first) - im * Math.sin(first);
    let y = re * Math.sin(first) + im * Math.cos(first);
    for (let k = 0; k < count; k++) {
      sumRe[k] += x;
      sumIm[k] += y;
      const turned = x * turnRe - y * turnIm;
      y = x * turnIm + y * turnRe;
      x = turned;
    }
  }
  let top = 0;
  let strength = Number.NEGATIVE_INFINITY;
  for (let k = 0; k < count; k++) {
    const own = areSteps ? sumRe[k] : Math.sqrt(sumRe[k] * sumRe[k] + sumIm[k] * sumIm[k]);
    if (own <= strength) continue;
    top = k;
    strength = own;
  }
  return { rate: top * step - limit, strength };
}
