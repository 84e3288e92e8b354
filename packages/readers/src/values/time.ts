import { BadValue, shown } from './bad-value';
import { type DateOrder, midnightMs, parseDateMs } from './date';
import { type DecimalMark, plainNumber } from './number';
import { fixedOffsetMs, wallClockOffsetMs } from './zone';

/** Units of a time that is a number. `days` is a spreadsheet's date. */
export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'days'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

export interface TimeSpelling {
  time?: TimeUnit;
  dateOrder?: DateOrder;
  decimalMark?: DecimalMark;
  /** Added to times that count from the start of a recording, or that have no date. */
  originUs?: number;
}

const US_PER_UNIT = { s: 1e6, ms: 1e3, us: 1, ns: 1e-3 };
/** A count since 1970 shows its unit if it falls between 1998 and 2200. */
const FIRST_TELLING_US = 9e14;
const END_US = Date.UTC(2200, 0) * 1000;
const SPREADSHEET_DAYS_TO_1970 = 25_569;
const MAX_TIME_LENGTH = 80;

const ISO_SECOND = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d)/;
const ISO_SECOND_LENGTH = '2026-03-01T08:00:00'.length;
const ISO = new RegExp(String.raw`${ISO_SECOND.source}(?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)?$`);
const COMPACT = /^(\d{8})[T_ -](\d\d)(\d\d)(\d\d)/i;
/** Excel shows a time with a fraction as minutes and seconds, and saves what it shows. */
const CUT_BY_SPREADSHEET = /^(\S{6,10} )?[0-5]?\d:[0-5]\d[.,]\d{1,3}$|^#{3,}$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const CLOCK = String.raw`(\d\d?)[:.-](\d\d)(?:[:.-](\d\d)(?:[.,:](\d+))?)? ?([ap]m)? ?((?:z|utc|gmt)? ?(?:[+-][\d:]+)?)`;
const DATE_AND_CLOCK = new RegExp(`^(?:(.{6,}?)(?:,? |T|_))?${CLOCK}$`, 'i');

/** The unit in which a count since 1970 is a likely time. */
export function unitShownBy(count: number): Exclude<TimeUnit, 'days'> | undefined {
  return (['s', 'ms', 'us', 'ns'] as const).find((unit) => {
    const timeUs = count * US_PER_UNIT[unit];
    return timeUs >= FIRST_TELLING_US && timeUs < END_US;
  });
}

/** Whether a count is too small to be a time since 1970, and so runs from the start of its recording. */
export function isElapsed(count: number, unit: TimeUnit): boolean {
  return unit !== 'days' && count * US_PER_UNIT[unit] < FIRST_TELLING_US / 10;
}

function splitSpelling(text: string): RegExpExecArray | null {
  if (text.length > MAX_TIME_LENGTH) return null;
  const tidy = text.normalize('NFKC').trim().replace(/\s+/g, ' ').replace(WEEKDAY, '');
  return DATE_AND_CLOCK.exec(tidy.replace(COMPACT, '$1 $2:$3:$4'));
}

/** The date in a written time: empty for a bare time of day, and null for text that is no time. */
export function dateIn(text: string): string | null {
  const match = splitSpelling(text);
  return match ? (match[1] ?? '') : null;
}

/** The groups are hour, minute, second and fraction, from index `at`. */
function clockUs(match: RegExpExecArray, at: number, half?: string): number {
  let hour = Number(match[at]);
  const minute = Number(match[at + 1]);
  const second = Number(match[at + 2] ?? 0);
  if (hour > (half ? 12 : 23) || minute > 59 || second > 60) return Number.NaN;
  if (half) hour = (hour % 12) + (half.toLowerCase() === 'pm' ? 12 : 0);
  const fraction = match[at + 3] ?? '';
  return ((hour * 60 + minute) * 60 + second) * 1e6 + Number(fraction.slice(0, 6).padEnd(6, '0'));
}

function inUtcUs(wallUs: number, offset: string | undefined, timezone: string | undefined): number {
  if (offset) return wallUs - 1000 * (fixedOffsetMs(offset) ?? Number.NaN);
  const known = timezone !== undefined && Math.abs(wallUs) < 2 * END_US;
  return known ? wallUs - 1000 * wallClockOffsetMs(wallUs / 1000, timezone) : wallUs;
}

function fromCount(digits: string, spelling: TimeSpelling, timezone?: string): number {
  const count = Number(digits);
  const unit = spelling.time ?? unitShownBy(count);
  if (unit === undefined) throw new BadValue(`The time ${shown(count)} is no count since 1970 in any usual unit.`);
  if (unit === 'days') {
    return inUtcUs(Math.round((count - SPREADSHEET_DAYS_TO_1970) * 86_400_000) * 1000, undefined, timezone);
  }
  // Nanoseconds since 1970 have more digits than a number holds.
  if (unit === 'ns' && /^\d{17,}$/.test(digits)) return Number(digits.slice(0, -3));
  return (spelling.originUs ?? 0) + Math.round(count * US_PER_UNIT[unit]);
}

/** Neighbouring reads mostly share their second, so the last one is kept. */
let lastSecond = { text: '', wallUs: Number.NaN };

function isoSecondUs(text: string): number {
  if (text !== lastSecond.text) {
    const iso = ISO_SECOND.exec(text);
    const wallUs = iso
      ? 1000 * midnightMs(Number(iso[1]), Number(iso[2]), Number(iso[3])) + clockUs(iso, 4)
      : Number.NaN;
    lastSecond = { text, wallUs };
  }
  return lastSecond.wallUs;
}

function fromIso(text: string, timezone?: string): number {
  let at = ISO_SECOND_LENGTH;
  let fractionUs = 0;
  if (text[at] === '.') {
    for (let digitUs = 1e5; text[++at] >= '0' && text[at] <= '9'; digitUs = Math.floor(digitUs / 10))
      fractionUs += digitUs * (text.charCodeAt(at) - 48);
  }
  return inUtcUs(isoSecondUs(text.slice(0, ISO_SECOND_LENGTH)) + fractionUs, text.slice(at), timezone);
}

function fromText(text: string, spelling: TimeSpelling, timezone?: string): number {
  if (ISO.test(text)) return fromIso(text, timezone);
  const digits = plainNumber(text, spelling.decimalMark);
  if (digits !== null) return fromCount(digits, spelling, timezone);
  if (CUT_BY_SPREADSHEET.test(text)) {
    throw new BadValue(
      `The time ${shown(text)} has lost its date and hour: a spreadsheet cut the times when it saved the file. Import the original file, or delete the time column.`,
    );
  }
  const match = splitSpelling(text);
  if (!match) return Number.NaN;
  const timeOfDayUs = clockUs(match, 2, match[6]);
  if (match[1] === undefined) return (spelling.originUs ?? Number.NaN) + timeOfDayUs;
  return inUtcUs(parseDateMs(match[1], spelling.dateOrder) * 1000 + timeOfDayUs, match[7], timezone);
}

/** Whole microseconds since 1970. A time without an offset is in `timezone`, or else UTC. */
export function toTimeUs(value: unknown, spelling: TimeSpelling, timezone?: string): number {
  let timeUs = Number.NaN;
  if (typeof value === 'string') timeUs = fromText(value, spelling, timezone);
  else if (typeof value === 'number') timeUs = fromCount(String(value), spelling, timezone);
  if (Number.isNaN(timeUs)) {
    throw new BadValue(`The time ${shown(value)} is not a date and time such as 2026-03-01T08:00:00.120Z.`);
  }
  if (timeUs < 0 || timeUs >= END_US) throw new BadValue(`The time ${shown(value)} is not between 1970 and 2200.`);
  return timeUs;
}

/** A time that the user typed, or null if it is none. */
export function parseTimeUs(text: string, timezone?: string): number | null {
  try {
    return toTimeUs(text, {}, timezone);
  } catch (error) {
    if (error instanceof BadValue) return null;
    throw error;
  }
}
