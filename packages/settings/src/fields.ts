/** Values that several parts of the config share. Each message completes the sentence "<key> …". */
import { messageOf, parseDistanceM, parseEpc } from '@tagrange/contract';
import { isTimezone, MAX_NAME_LENGTH } from '@tagrange/readers';
import { z } from 'zod';

export const text = z.string().min(1);
export const positive = z.number().positive();
export const name = z.string().normalize('NFC').trim().min(1).max(MAX_NAME_LENGTH);
export const tcpPort = z.int().min(0).max(65_535);
export const placeM = z.tuple([z.number(), z.number()], 'must be two numbers in metres, like [1.5, 4]');

export const timezone = z.string().refine(isTimezone, 'must be a time zone such as UTC or Europe/Berlin');

export const topicFilter = z
  .string()
  .max(512)
  .regex(
    /^(?!\$|$)((\+|[^/+#\p{Cc}]*)\/){0,30}(\+|#|[^/+#\p{Cc}]*)$/u,
    'must be an MQTT topic, where + stands for one whole level and # for all the rest',
  );

function parsedWith<T>(parse: (text: string) => T): z.ZodType<T> {
  return z.union([z.string(), z.number()]).transform((value, context) => {
    try {
      return parse(String(value));
    } catch (error) {
      context.addIssue({ code: 'custom', message: `is wrong: ${messageOf(error).replace(/\.$/, '')}` });
      return z.NEVER;
    }
  });
}

export const epc = parsedWith(parseEpc);
export const distanceM = parsedWith(parseDistanceM);

/** A list that is empty by default, and in which no two entries agree in one of the `keys`. */
export function listBy<T extends object>(keys: (keyof T & string)[], entry: z.ZodType<T>): z.ZodType<T[]> {
  return z
    .array(entry)
    .superRefine((entries, context) => {
      for (const key of keys) {
        const seen = new Set<unknown>();
        entries.forEach(({ [key]: value }, index) => {
          const message = `repeats ${JSON.stringify(value)}; merge the two entries, or change one`;
          if (value !== undefined && seen.has(value)) context.addIssue({ code: 'custom', path: [index, key], message });
          seen.add(value);
        });
      }
    })
    .default([]);
}
