import { BadValue, shown } from './bad-value';

export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = { '.': /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ',': /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
/** `1,234` and `1.234` have two readings each. */
const ONE_GROUP = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const MAX_NUMBER_LENGTH = 64;

/** The number as JavaScript spells it, with every digit kept, or null if the text is no number. */
export function plainNumber(text: string, mark?: DecimalMark): string | null {
  if (text.length > MAX_NUMBER_LENGTH) return null;
  if (mark !== ',' && PLAIN.test(text)) return text;
  let digits = text
    .normalize('NFKC')
    .trim()
    .replace(/[−–]/g, '-')
    .replace(/(?<=\d)[ '’](?=\d{3}(\D|$))/g, '')
    .replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, '-$1$2');
  const twoReadings = ONE_GROUP.test(digits);
  if (GROUPED['.'].test(digits) && (!twoReadings || mark === '.')) digits = digits.replaceAll(',', '');
  else if (GROUPED[','].test(digits) && (!twoReadings || mark === ',')) digits = digits.replaceAll('.', '');
  digits = digits.replace(',', '.');
  return PLAIN.test(digits) ? digits : null;
}

/** So many digits, and the power of ten under them, are exact, so their quotient is the nearest number to the text. */
const EXACT_DIGITS = 15;

/** The value of a text such as `-56.5`, which most cells are, at a fraction of the general cost. NaN for any other. */
function shortDecimal(text: string): number {
  if (text.length > EXACT_DIGITS) return Number.NaN;
  const start = text[0] === '-' ? 1 : 0;
  let whole = 0;
  let scale = 0;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      whole = 10 * whole + digit;
      scale *= 10;
    } else if (text[at] === '.' && scale === 0 && at > start) scale = 1;
    else return Number.NaN;
  }
  return text.length === start ? Number.NaN : (start === 1 ? -whole : whole) / (scale || 1);
}

/** `parseNumber('−56,5')` is -56.5, and other text is NaN. The mark settles `1,234`, which is otherwise 1.234. */
export function parseNumber(text: string, mark?: DecimalMark): number {
  const short = mark === ',' ? Number.NaN : shortDecimal(text);
  return Number.isNaN(short) ? Number(plainNumber(text, mark) ?? Number.NaN) : short;
}

/** The decimal mark that these cells use, if they show just one. */
export function findDecimalMark(cells: string[]): DecimalMark | undefined {
  const marks = new Set<string>();
  for (const cell of cells) {
    const mark = /^[+−-]?(?:\d+([.,])|\d{1,3}(?:,\d{3})+(\.)|\d{1,3}(?:\.\d{3})+(,))\d+$/.exec(cell)?.slice(1).join('');
    if (mark && !ONE_GROUP.test(cell.replace('−', '-'))) marks.add(mark);
  }
  if (marks.size !== 1) return undefined;
  return marks.has(',') ? ',' : '.';
}

export function toNumber(value: unknown, what: string, mark?: DecimalMark): number {
  const number = typeof value === 'string' ? parseNumber(value, mark) : value;
  if (typeof number !== 'number' || !Number.isFinite(number)) {
    throw new BadValue(`The ${what} ${shown(value)} is not a number.`);
  }
  // Adding zero turns −0 into 0, which is what a database gives back.
  return number + 0;
}
