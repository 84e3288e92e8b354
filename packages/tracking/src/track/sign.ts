import type { PhaseSample } from '../phase/smooth';

export type Sign = 1 | -1;

/** Impinj's readers, which most sites have, report a phase that falls with distance. */
export const USUAL_SIGN: Sign = -1;
/** Over less travel, echoes move the level as much as distance does. */
const TELLING = { spreadM: 0.15, correlation: 0.5 };

/** Whether the phase rises or falls with distance, if these samples show it. */
export function signOf(samples: readonly PhaseSample[]): Sign | null {
  const held = samples.filter((sample) => sample.held);
  // Cable and air both add to the slope, so a slope that the hops have shown has the reader's sign.
  const sloped = held.filter(({ slopeM, slopeVariance }) => slopeM ** 2 > 4 * slopeVariance);
  if (sloped.length > 0) return sloped.filter(({ slopeM }) => slopeM > 0).length > sloped.length / 2 ? 1 : -1;

  // On one frequency, the level falls as the tag goes away.
  const heard = held.filter(({ read }) => read.rssiDbm !== null);
  const centred = (of: (sample: PhaseSample) => number): number[] => {
    const mean = heard.reduce((sum, sample) => sum + of(sample), 0) / heard.length;
    return heard.map((sample) => of(sample) - mean);
  };
  const [shifts, levels] = [centred(({ shiftM }) => shiftM), centred(({ read }) => Number(read.rssiDbm))];
  const product = (a: number[], b: number[]): number => a.reduce((sum, value, i) => sum + value * b[i], 0) / a.length;
  const spreadM = Math.sqrt(product(shifts, shifts));
  const correlation = product(shifts, levels) / spreadM / Math.sqrt(product(levels, levels));
  if (!(spreadM > TELLING.spreadM && Math.abs(correlation) > TELLING.correlation)) return null;
  return correlation < 0 ? 1 : -1;
}
