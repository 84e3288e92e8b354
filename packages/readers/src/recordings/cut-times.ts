/** A spreadsheet saves a time as it shows it, which is often with digits missing. */
import { UserError } from '@tagrange/contract';
import { isElapsed } from '../values/time';

const SHORT_EXPONENT = /^\d(?:[.,]\d{1,7})?E\+?(?:09?|9|1\d)$/i;
const WHOLE_MINUTE = /(?:^|[ T])\d\d?:\d\d(?: ?[ap]m)?$/i;
const WHOLE_SECOND = /(?:^|[ T])\d\d?:\d\d:\d\d(?: ?[ap]m)?$/i;
const MIN_ROWS = 2;

/** Throws if too little is left of the times to tell one scan from another. Returns a warning if less was lost. */
export function checkForCutTimes(path: string, times: string[]): string | undefined {
  if (times.length < MIN_ROWS || new Set(times).size > times.length / 2) return undefined;
  const [first] = times;
  const all = (pattern: RegExp): boolean => times.every((time) => pattern.test(time));
  if (all(SHORT_EXPONENT) && !isElapsed(Number(first.replace(',', '.')), 's')) {
    throw new UserError(
      `${path}: a spreadsheet has cut its times to a few digits, as in ${first}. Import the original file, or delete the time column.`,
    );
  }
  const unit = all(WHOLE_MINUTE) ? 'minutes' : all(WHOLE_SECOND) ? 'seconds' : undefined;
  return (
    unit &&
    `Its times are whole ${unit}, as when a spreadsheet has cut them. So equal reads count as duplicates, and movement may be missed. Use the original file if you have it.`
  );
}
