/** Values that people wrote with their unit, such as `1.9685 m` or `-58 dBm`. That unit beats the column's. */
import { lengthM } from '@tagrange/contract';
import { type DecimalMark, parseNumber, toNumber } from './number';
import type { PhaseUnit } from './phase';
import type { DistanceUnit, FrequencyUnit, RssiUnit } from './quantities';

interface Quantity<Unit> {
  what: string;
  spellings: [RegExp, Unit][];
}

export const FREQUENCY: Quantity<FrequencyUnit> = {
  what: 'frequency',
  spellings: [
    [/^mhz$/i, 'mhz'],
    [/^khz$/i, 'khz'],
    [/^hz$/i, 'hz'],
  ],
};
export const PHASE: Quantity<PhaseUnit> = {
  what: 'phase',
  spellings: [
    [/^rad(s|ians?)?$/i, 'radians'],
    [/^([°º]|deg(s|rees?)?)$/i, 'degrees'],
  ],
};
export const RSSI: Quantity<RssiUnit> = { what: 'RSSI', spellings: [[/^dbm?$/i, 'dbm']] };
const LENGTH_SPELLINGS: Quantity<DistanceUnit>['spellings'] = [
  [/^(m|met(er|re)s?)$/i, 'm'],
  [/^cm$/i, 'cm'],
  [/^mm$/i, 'mm'],
  [/^(ft|f(oo|ee)t|['′’])$/i, 'ft'],
  [/^(in|inch(es)?|["″”])$/i, 'in'],
];

const NUMBER_AND_UNIT = /^\s*(.{0,63}\d)\s*([^\d\s]{1,8})\s*$/;

function split<Unit>(text: string, { spellings }: Quantity<Unit>, mark?: DecimalMark): [number, Unit] | undefined {
  const [, digits, name] = NUMBER_AND_UNIT.exec(text) ?? [];
  const unit = digits && spellings.find(([spelling]) => spelling.test(name))?.[1];
  const number = unit ? parseNumber(digits, mark) : Number.NaN;
  return unit && Number.isFinite(number) ? [number + 0, unit] : undefined;
}

function endsInDigit(text: string): boolean {
  const code = text.charCodeAt(text.length - 1);
  return code >= 48 && code <= 57;
}

/** The number, with the unit that is written after it, or else `unit`. Throws BadValue. */
export function toQuantity<Unit>(
  value: unknown,
  quantity: Quantity<Unit>,
  unit: Unit | undefined,
  mark?: DecimalMark,
): [number, Unit | undefined] {
  const written = typeof value === 'string' && !endsInDigit(value) ? split(value, quantity, mark) : undefined;
  return written ?? [toNumber(value, quantity.what, mark), unit];
}

/** A length that names its unit, as in `250 cm` or `5ft 3in`. */
export function writtenLength(value: unknown, mark?: DecimalMark): [number, DistanceUnit] | undefined {
  if (typeof value !== 'string' || endsInDigit(value)) return undefined;
  const simple = split(value, { what: 'length', spellings: LENGTH_SPELLINGS }, mark);
  if (simple) return simple;
  const metres = /^\d+\s*[f'′’]/i.test(value) ? lengthM(value) : Number.NaN;
  return Number.isNaN(metres) ? undefined : [metres, 'm'];
}
