import type { z } from 'zod';
import { explain } from './explain';
import { type Settings, settingsSchema } from './schema';

type Group = Record<PropertyKey, unknown>;

function typed(text: string): string | number | boolean {
  if (/^[+-]?\d+(\.\d+)?$/.test(text)) return Number(text);
  if (/^(true|yes|on)$/i.test(text)) return true;
  return /^(false|no|off)$/i.test(text) ? false : text;
}

/** Quotes and environment variables give text. Where the schema wants no text, it is read as a number or a switch. */
export function validate(config: unknown): z.ZodSafeParseResult<Settings> {
  for (const { code, path } of settingsSchema.safeParse(config).error?.issues ?? []) {
    if (code !== 'invalid_type' && code !== 'invalid_value') continue;
    const group = path.slice(0, -1).reduce((value, key) => value?.[key] as Group, config as Group | undefined);
    const key = path.at(-1) ?? '';
    if (typeof group === 'object' && typeof group?.[key] === 'string') group[key] = typed(group[key]);
  }
  return settingsSchema.safeParse(config, { error: explain });
}

export function firstFault({ issues }: z.ZodError): { path: PropertyKey[]; message: string } {
  // A misspelt key is also a missing one, and its spelling is the better clue.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  return {
    path: issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path,
    message: issue.message,
  };
}
