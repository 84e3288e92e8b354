import { fitsPhaseUnit, type PhaseUnit } from '../values/quantities';

/** The rest may be glitches, which are rejected one by one. */
const MOST = 0.8;
const IMPINJ_STEP_RAD = (2 * Math.PI) / 4096;
/** Half of the last digit, at four decimals. */
const ROUNDING_RAD = 5.1e-5;
const MIN_TELLING_VALUES = 5;
/** Over such a sweep even a metre of path turns the phase by more than 2π degrees. */
const WIDE_SWEEP = { channels: 10, spanMhz: 5 };

function mostly(values: number[], test: (value: number) => boolean): boolean {
  return values.filter(test).length >= MOST * values.length;
}

/** The unit among these that holds the most values, if it holds nearly all. */
function bestFit(phases: number[], units: PhaseUnit[]): PhaseUnit | undefined {
  const counts = units.map((unit) => phases.filter((phase) => fitsPhaseUnit(phase, unit)).length);
  const best = Math.max(...counts);
  return best >= MOST * phases.length ? units[counts.indexOf(best)] : undefined;
}

function isOnImpinjGrid(phases: number[]): boolean {
  const distinct = [...new Set(phases)];
  const offGridRad = (phase: number): number => Math.abs(phase - IMPINJ_STEP_RAD * Math.round(phase / IMPINJ_STEP_RAD));
  return distinct.length >= MIN_TELLING_VALUES && mostly(distinct, (phase) => offGridRad(phase) < ROUNDING_RAD);
}

function isWideSweep(frequenciesMhz: number[]): boolean {
  const channels = [...new Set(frequenciesMhz)];
  return channels.length >= WIDE_SWEEP.channels && Math.max(...channels) - Math.min(...channels) >= WIDE_SWEEP.spanMhz;
}

/** The one unit that these values allow. Small values alone prove nothing, as they may be a few degrees. */
export function phaseUnitShownBy(phases: number[], frequenciesMhz: number[]): PhaseUnit | undefined {
  if (phases.every((phase) => phase === 0)) return 'radians';
  const radians = bestFit(phases, ['radians', 'signed-radians']);
  if (radians) return isOnImpinjGrid(phases) || isWideSweep(frequenciesMhz) ? radians : undefined;
  const degrees = bestFit(phases, ['degrees', 'signed-degrees']);
  // Values that stay low may be unwrapped radians, or hundredths of a step.
  if (degrees)
    return phases.some((phase) => Math.abs(phase) > 90 && fitsPhaseUnit(phase, degrees)) ? degrees : undefined;
  const steps = phases.filter((phase) => fitsPhaseUnit(phase, 'steps-4096'));
  // Tenths of a degree end at 3600.
  return steps.length >= MOST * phases.length && Math.max(...steps) > 3600 ? 'steps-4096' : undefined;
}

const MIN_CONTRADICTING_VALUES = 20;

/** Whether so many values are out of range that the unit must be wrong, and the few in range with it. */
export function contradicts(phases: number[], unit: PhaseUnit): boolean {
  if (phases.length < MIN_CONTRADICTING_VALUES) return false;
  return phases.filter((phase) => fitsPhaseUnit(phase, unit)).length < phases.length / 2;
}
