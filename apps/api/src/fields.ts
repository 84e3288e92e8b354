/** Parameters that several routes share. */
import { MAX_DISTANCE_M, messageOf, NotFoundError, parseEpc } from '@tagrange/contract';
import { z } from 'zod';

/** PostgreSQL cannot take a NUL in text, and no name holds one. */
export const text = z
  .string()
  .max(256)
  .refine((value) => !value.includes('\0'), 'must not hold a NUL character');
export const epcText = z.string().describe('Hexadecimal, in either case, with or without spaces and dashes');
export const distanceM = z.number().min(0).max(MAX_DISTANCE_M);
export const antenna = z.coerce
  .number()
  .int()
  .min(0)

  .describe('The port number');

export const antennaFilter = z.object({ reader: text.optional(), antenna: antenna.optional() });
export const epcParams = z.object({ epc: epcText });
export const idParams = z.object({
  id: z.coerce.number().int().min(1),
});

/** A path that holds no EPC names no tag, so it is a 404 like any other unknown tag. */
export function epcIn(params: { epc: string }): string {
  try {
    return parseEpc(params.epc);
  } catch (error) {
    throw new NotFoundError(messageOf(error));
  }
}

export function unknownTag(epc: string): NotFoundError {
  return new NotFoundError(`Tag ${epc} has not been heard. /api/tags lists those that have.`);
}
