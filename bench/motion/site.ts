/** A site in a folder of its own, driven through the built command. */
import { tagrangeJson } from '../../test/support/command';
import { configured } from '../../test/support/serve';

export type Run = <T>(...args: string[]) => Promise<T>;

export function siteWith(config: object): Run {
  const cwd = configured(JSON.stringify(config));
  return (...args) => tagrangeJson(args, { cwd });
}

export function mean(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0) / values.length;
}

export function percent(flags: readonly boolean[]): string {
  return `${Math.round(100 * mean(flags.map(Number)))}%`;
}
