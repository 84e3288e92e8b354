import { z } from 'zod';

/** What an EPC says, if it follows GS1's Tag Data Standard. */
export const gs1Schema = z.object({
  /** Such as SGTIN for a product, SSCC for a pallet or parcel, and GRAI or GIAI for an asset. */
  scheme: z.string(),
  /** The standard's own spelling, such as `urn:epc:id:sgtin:0614141.812345.6789`. */
  uri: z.string(),
  companyPrefix: z.string(),
  /** The product code under an SGTIN's barcode, as 14 digits. */
  gtin: z.string().nullable(),
  /** What tells this one from others of its kind. */
  serial: z.string(),
});
export type Gs1 = z.infer<typeof gs1Schema>;
