/** What the values of a phase column show of their unit. */
import { fitsPhaseUnit, type PhaseUnit, scaleOf } from '../values/phase';

/** The rest may be glitches, which are rejected one by one. */
const MOST = 0.8;
/** Glitches are rarer than this. More values than that outside a range show that it is another range. */
const NEARLY_ALL = 0.98;
const IMPINJ_STEP_RAD = (2 * Math.PI) / 4096;
/** Half of the last digit, at four decimals. */
const ROUNDING_RAD = 5.1e-5;
const MIN_TELLING_VALUES = 5;
const MIN_CONTRADICTING_VALUES = 20;
/** Over such a sweep even a metre of path turns the phase by more than 2π degrees. */
const WIDE_SWEEP = { channels: 10, spanMhz: 5 };
/** A phase that wraps comes this near to both ends of its range, as a share of that range. */
const END_SHARE = 0.1;
/** Smaller values may be in turns or half turns; or in unwrapped radians or hundredths of a turn. */
const TELLING = { radians: 2, degrees: 100 };
const SIGNED: Partial<Record<PhaseUnit, PhaseUnit>> = { radians: 'signed-radians', degrees: 'signed-degrees' };

function shareOf(values: number[], test: (value: number) => boolean): number {
  return values.filter(test).length / values.length;
}

function shareIn(phases: number[], unit: PhaseUnit): number {
  return shareOf(phases, (phase) => fitsPhaseUnit(phase, unit));
}

/** The unit among these that holds the most values, if it holds most. */
function bestFit(phases: number[], units: PhaseUnit[]): PhaseUnit | undefined {
  const shares = units.map((unit) => shareIn(phases, unit));
  const best = Math.max(...shares);
  return best >= MOST ? units[shares.indexOf(best)] : undefined;
}

function isOnImpinjGrid(phases: number[]): boolean {
  const distinct = [...new Set(phases)];
  const offGridRad = (phase: number): number => Math.abs(phase - IMPINJ_STEP_RAD * Math.round(phase / IMPINJ_STEP_RAD));
  return (
    distinct.length >= MIN_TELLING_VALUES && shareOf(distinct, (phase) => offGridRad(phase) < ROUNDING_RAD) >= MOST
  );
}

function isWideSweep(frequenciesMhz: number[]): boolean {
  const channels = [...new Set(frequenciesMhz)];
  return channels.length >= WIDE_SWEEP.channels && Math.max(...channels) - Math.min(...channels) >= WIDE_SWEEP.spanMhz;
}

function reaches(phases: number[], unit: PhaseUnit, size: number): boolean {
  return phases.some((phase) => Math.abs(phase) > size && fitsPhaseUnit(phase, unit));
}

/** Whether the values run from one end of the unit's range to the other, and do not run on past it. */
function fills(phases: number[], unit: PhaseUnit): boolean {
  const { low, high } = scaleOf(unit);
  const inside = phases.filter((phase) => fitsPhaseUnit(phase, unit));
  const margin = END_SHARE * (high - low);
  const runsOn = phases.some((phase) => phase > high + 1 && phase < 2 * high);
  return (
    inside.length >= (runsOn ? NEARLY_ALL : MOST) * phases.length &&
    new Set(inside).size >= MIN_TELLING_VALUES &&
    Math.min(...inside) <= low + margin &&
    Math.max(...inside) >= high - margin
  );
}

/** Whole numbers fit any count of steps that is large enough, so only a range that they fill shows the unit. */
function wholeUnitShownBy(phases: number[]): PhaseUnit | undefined {
  return (['degrees', 'signed-degrees', 'degrees-180', 'steps-4096'] as const).find((unit) => fills(phases, unit));
}

/** The one unit that these values allow. Small values alone prove nothing, as they may be a few degrees. */
export function phaseUnitShownBy(phases: number[], frequenciesMhz: number[]): PhaseUnit | undefined {
  if (phases.every((phase) => phase === 0)) return 'radians';
  if (phases.every(Number.isInteger)) return wholeUnitShownBy(phases);
  const radians = bestFit(phases, ['radians', 'signed-radians']);
  if (radians) {
    const isShown =
      isOnImpinjGrid(phases) || (isWideSweep(frequenciesMhz) && reaches(phases, radians, TELLING.radians));
    return isShown ? radians : undefined;
  }
  const degrees = bestFit(phases, ['degrees', 'signed-degrees']);
  return degrees && reaches(phases, degrees, TELLING.degrees) ? degrees : undefined;
}

/** The values of `--phase-unit` that are worth naming to someone whose values show no unit. */
export function unitsToOffer(phases: number[]): string {
  const top = Math.max(...phases.map(Math.abs));
  const sign = Math.min(...phases) < 0 ? 'signed-' : '';
  const named = `${sign}radians or ${sign}degrees`;
  if (!phases.every(Number.isInteger)) return top <= 1 && !sign ? `${named}, or turns` : named;
  const steps = 2 ** Math.max(2, Math.ceil(Math.log2(sign ? 2 * top : top + 1)));
  const halfTurn = sign ? '' : `, or half-turn-steps-${steps} if they make half a turn`;
  const degrees = shareIn(phases, `${sign}degrees`) >= MOST ? `${sign}degrees, or ` : '';
  return `${degrees}${sign}steps-${steps} if ${steps} steps make a turn${halfTurn}. Any count of steps can be named`;
}

/** A name such as `phase_rad` does not say whether the range starts at zero or is centred on it. The values do. */
export function withSignShown(phases: number[], unit: PhaseUnit): PhaseUnit {
  const signed = SIGNED[unit];
  if (!signed || phases.length < MIN_CONTRADICTING_VALUES) return unit;
  const share = shareIn(phases, signed);
  return share >= NEARLY_ALL &&
    share - shareIn(phases, unit) > 1 - NEARLY_ALL &&
    new Set(phases.filter((phase) => phase < 0)).size > 2
    ? signed
    : unit;
}

/** Whether the unit must be wrong: most values are out of its range, or they are radians under a name of degrees. */
export function contradicts(phases: number[], frequenciesMhz: number[], unit: PhaseUnit): boolean {
  if (phases.length < MIN_CONTRADICTING_VALUES) return false;
  if (shareIn(phases, unit) < 0.5) return true;
  const mayBeRadians = unit.includes('degrees') && new Set(phases).size >= MIN_CONTRADICTING_VALUES;
  return mayBeRadians && isWideSweep(frequenciesMhz) && !!phaseUnitShownBy(phases, frequenciesMhz)?.includes('radians');
}
