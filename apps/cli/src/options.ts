import { UsageError } from '@tagrange/contract';

/** The flags that every command takes. */
export interface GlobalOptions {
  config?: string;
  db?: string;
  json?: boolean;
}

/** A parser for a flag that takes a whole number: `.option('--seed <n>', '…', wholeNumber('--seed', 0))`. */
export function wholeNumber(
  flag: string,
  min: number,
  max: number = Number.MAX_SAFE_INTEGER,
): (text: string) => number {
  return (text: string): number => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `${min} or more` : `from ${min} to ${max}`;
    throw new UsageError(`${flag} takes a whole number, ${range}, not ${JSON.stringify(text)}.`);
  };
}

/** Text for `.addHelpText('after', examples('tagrange status'))`. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
