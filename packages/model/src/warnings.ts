import type { Design } from './design';

export const POOR_RHAT = 1.05;
const POOR_ESS = 50;
/** A search over slopes and wiggles finds a Rayleigh statistic nearly this large in uniform angles. */
const CHANCE_RAYLEIGH = 18;
/** A fit sharper than this is no accident, however few the observations. */
const NARROW_SD = 1;
/** Close to a uniform angle's 1.81, however many. */
const SHAPELESS_SD = 1.5;
const PROBES = 15;

export function mixingWarnings(worstRhat: number, leastEss: number): string[] {
  if (worstRhat > POOR_RHAT) {
    const figure = `R-hat is ${worstRhat.toFixed(3)}, over ${POOR_RHAT}`;
    return [`The chains disagree (${figure}), so the fit is unreliable. Run more iterations, or fill gaps in x.`];
  }
  if (leastEss >= POOR_ESS) return [];
  return [`A slope rests on only ${Math.round(leastEss)} effective draws. Run more iterations.`];
}

/** `sdAt` gives the predictive sd at a scaled input. */
export function dataWarnings({ inputs, observed }: Design, sdAt: (input: number) => number): string[] {
  if (inputs.length === 1) return ['There is only one value of x, which says nothing about the slope.'];
  if (inputs.length < 5) return [`With only ${inputs.length} values of x, the slope could be off by whole turns.`];
  const probes = Array.from({ length: PROBES }, (_, n) => Math.floor((n * (inputs.length - 1)) / PROBES));
  const typicalSd = Float64Array.from(probes, (j) => sdAt((inputs[j] + inputs[j + 1]) / 2)).sort()[PROBES >> 1];
  // For broad errors, the mean square angle is about π²/3 − 4ρ, where ρ is the mean resultant length.
  const rayleigh = observed.length * ((Math.PI ** 2 / 3 - typicalSd ** 2) / 4) ** 2;
  if (typicalSd < NARROW_SD || (typicalSd < SHAPELESS_SD && rayleigh > CHANCE_RAYLEIGH)) return [];
  return [
    'The angles are hard to tell from pure noise, so the fit means little. Check their unit, and that x and y pair up.',
  ];
}
