/** Turns a schema's complaint into the end of a sentence that starts with the key. No value is quoted: it may be a secret. */
import type { z } from 'zod';

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list, with a dash before each entry',
  object: 'a group of "key: value" lines',
  record: 'a group of "key: value" lines',
};

function bound(origin: string, relation: string, limit: number | bigint): string {
  if (origin === 'array') return `must have ${relation} ${limit} ${limit === 1 ? 'entry' : 'entries'}`;
  if (origin !== 'string') return `must be ${relation} ${limit}`;
  return limit === 1 ? 'must not be empty' : `must be ${relation} ${limit} characters long`;
}

export function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is missing';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'too_small':
      return bound(issue.origin, issue.inclusive ? 'at least' : 'more than', issue.minimum);
    case 'too_big':
      return bound(issue.origin, issue.inclusive ? 'at most' : 'less than', issue.maximum);
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}`;
    case 'unrecognized_keys': {
      const known = Object.keys((issue.inst as z.ZodObject).shape);
      return `is not a setting; the keys here are ${known.join(', ')}`;
    }
    default:
      return 'has a value of the wrong kind';
  }
}
