import { BadValue, shown } from './bad-value';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const YEAR_FIRST = /^(\d{4})(?:[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(?<day>\d\d?)\.?[ /-](?<month>[a-z]{3,9})\.?,?[ /-](?<year>\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})$/i;

/** Midnight UTC of a day, or NaN if the calendar has no such day. */
export function midnightMs(year: number, month: number, day: number): number {
  const timeMs = Date.UTC(year, month - 1, day);
  const exists = year >= 100 && month >= 1 && month <= 12 && day >= 1 && (day <= 28 || timeMs < Date.UTC(year, month));
  return exists ? timeMs : Number.NaN;
}

/** What a date such as `13/03/2025` shows of its order, or null if it has just one reading in any order. */
export function orderShownBy(date: string): DateOrder | 'either' | null {
  const match = YEAR_LAST.exec(date);
  if (!match) return null;
  const [first, second] = [Number(match[1]), Number(match[3])];
  if (first === second) return null;
  if (second > 12) return 'mdy';
  // No country writes the month first with dots.
  return first > 12 || match[2] === '.' ? 'dmy' : 'either';
}

function fullYear(digits: string): number {
  return Number(digits) + (digits.length === 2 ? 2000 : 0);
}

/** Midnight UTC of a date in any usual spelling, or NaN. */
export function parseDateMs(date: string, order?: DateOrder): number {
  const yearFirst = YEAR_FIRST.exec(date);
  if (yearFirst) {
    const [year, month, day] = yearFirst.slice(1).filter(Boolean).map(Number);
    return midnightMs(year, month, day);
  }
  const yearLast = YEAR_LAST.exec(date);
  if (yearLast) {
    const settled = order ?? orderShownBy(date);
    if (settled === 'either') {
      throw new BadValue(`The date ${shown(date)} may have the day or the month first. Set --date-order dmy or mdy.`);
    }
    const [day, month] = settled === 'mdy' ? [yearLast[3], yearLast[1]] : [yearLast[1], yearLast[3]];
    return midnightMs(fullYear(yearLast[4]), Number(month), Number(day));
  }
  const named = (DAY_THEN_NAME.exec(date) ?? NAME_THEN_DAY.exec(date))?.groups;
  if (!named) return Number.NaN;
  return midnightMs(fullYear(named.year), MONTHS.indexOf(named.month.slice(0, 3).toLowerCase()) + 1, Number(named.day));
}
