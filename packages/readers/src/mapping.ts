import { z } from 'zod';
import { DATE_ORDERS } from './values/date';
import { EPC_ENCODINGS } from './values/names';
import { isPhaseUnit, PHASE_UNIT_NAMES, type PhaseUnit } from './values/phase';
import { DISTANCE_UNITS, FREQUENCY_UNITS, RSSI_UNITS } from './values/quantities';
import { TIME_UNITS } from './values/time';

/** A JSON path with dots, a column's name, or a column's number from 1. */
const field = z.union([z.string().min(1), z.int().min(1)]);

function anyCase<const Unit extends string>(units: readonly Unit[]): z.ZodType<Unit> {
  return z.preprocess((text) => (typeof text === 'string' ? text.toLowerCase() : text), z.enum(units));
}

/** `rssi: level` is short for `rssi: { field: level }`. */
function orBareField<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>> {
  return z.preprocess((value) => (typeof value === 'object' ? value : { field: value }), schema) as z.ZodType<
    z.output<Schema>
  >;
}

const phaseUnit = z.string().toLowerCase().refine(isPhaseUnit, `must be ${PHASE_UNIT_NAMES}`) as z.ZodType<PhaseUnit>;
const bareField = orBareField(z.strictObject({ field }));
const strength = orBareField(z.strictObject({ field, unit: anyCase(RSSI_UNITS).optional() }));
const length = orBareField(z.strictObject({ field, unit: anyCase(DISTANCE_UNITS) }));

/** Where a format that is not built in keeps each part of a read, and in which unit. */
export const mappingSchema = z.strictObject({
  /** The path of the list of reads, where a message holds several. */
  reads: z.string().min(1).optional(),
  epc: orBareField(z.strictObject({ field, unit: anyCase(EPC_ENCODINGS).optional() })),
  reader: bareField.optional(),
  antenna: bareField.optional(),
  time: orBareField(
    z.strictObject({ field, unit: anyCase(TIME_UNITS).optional(), dateOrder: anyCase(DATE_ORDERS).optional() }),
  ).optional(),
  frequency: orBareField(z.strictObject({ field, unit: anyCase(FREQUENCY_UNITS).optional() })).optional(),
  phase: orBareField(z.strictObject({ field, unit: phaseUnit })).optional(),
  rssi: strength.optional(),
  /** For a format that has an index beside its frequency. An index alone may be `frequency` with the unit `index`. */
  channelIndex: bareField.optional(),
  readCount: bareField.optional(),
  power: strength.optional(),
  distance: length.optional(),
  x: length.optional(),
  y: length.optional(),
});
export type Mapping = z.output<typeof mappingSchema>;
