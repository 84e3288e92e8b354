import { BadValue } from './bad-value';

const TURN_RAD = 2 * Math.PI;
/** Rounding, or a scale that is one step off, takes a phase past the end of its range by up to this share of a turn. */
const OVERSHOOT = 1 / 4096;
const MAX_STEPS = 2 ** 24;

interface Scale {
  /** How many units make a turn. */
  turn: number;
  low: number;
  high: number;
  range: string;
  isWhole?: boolean;
}

const NAMED_SCALES = {
  radians: { turn: TURN_RAD, low: 0, high: TURN_RAD, range: '0 to 2π radians' },
  degrees: { turn: 360, low: 0, high: 360, range: '0 to 360 degrees' },
  'signed-radians': { turn: TURN_RAD, low: -Math.PI, high: Math.PI, range: '-π to π radians' },
  'signed-degrees': { turn: 360, low: -180, high: 180, range: '-180 to 180 degrees' },
  'degrees-180': { turn: 360, low: 0, high: 180, range: '0 to 180 degrees' },
  turns: { turn: 1, low: 0, high: 1, range: '0 to 1 turns' },
};

export type PhaseUnit = keyof typeof NAMED_SCALES | `${'' | 'signed-' | 'half-turn-'}steps-${number}`;

export const PHASE_UNIT_NAMES = `${Object.keys(NAMED_SCALES).join(', ')}, steps-N, signed-steps-N or half-turn-steps-N`;

const scales = new Map<string, Scale>(Object.entries(NAMED_SCALES));

function stepScale(unit: string): Scale | undefined {
  const [, kind, digits] = /^(signed-|half-turn-)?steps-([1-9]\d*)$/.exec(unit) ?? [];
  const steps = Number(digits);
  if (!(steps >= 4 && steps <= MAX_STEPS)) return undefined;
  const low = kind === 'signed-' ? -Math.ceil(steps / 2) : 0;
  // A count in bits stops one short of its size. Any other, such as tenths of a degree, may be rounded up to it.
  const high = low + steps - (Number.isInteger(Math.log2(steps)) ? 1 : 0);
  const turn = kind === 'half-turn-' ? 2 * steps : steps;
  return { turn, low, high, range: `${low} to ${high} whole steps`, isWhole: true };
}

export function isPhaseUnit(text: string): text is PhaseUnit {
  return scales.has(text) || stepScale(text) !== undefined;
}

export function scaleOf(unit: PhaseUnit): Scale {
  if (!scales.has(unit)) scales.set(unit, stepScale(unit) as Scale);
  return scales.get(unit) as Scale;
}

export function fitsPhaseUnit(phase: number, unit: PhaseUnit): boolean {
  const { turn, low, high, isWhole } = scaleOf(unit);
  if (isWhole) return Number.isInteger(phase) && phase >= low && phase <= high;
  const slack = turn * OVERSHOOT;
  return phase >= low - slack && phase <= high + slack;
}

export function toPhaseRad(phase: number, unit: PhaseUnit | undefined): number {
  if (unit === undefined) {
    throw new BadValue('The phase may be in degrees or radians. Name it phaseRad, or set a mapping or --phase-unit.');
  }
  const { turn, range } = scaleOf(unit);
  if (!fitsPhaseUnit(phase, unit)) throw new BadValue(`The phase ${phase} is outside ${range}.`);
  const phaseRad = phase * (TURN_RAD / turn);
  return phaseRad < 0 ? phaseRad + TURN_RAD : Math.min(phaseRad, TURN_RAD);
}
