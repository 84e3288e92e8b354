import { UsageError } from './errors';

/** An EPC memory bank holds at most 496 bits. */
const EPC = /^[0-9A-F]{1,124}$/;

/** `parseEpc('30 00-ab')` is `'3000AB'`. */
export function parseEpc(text: string): string {
  const epc = text.replace(/[\s-]/g, '').toUpperCase();
  if (!EPC.test(epc)) {
    throw new UsageError(`${JSON.stringify(text.slice(0, 140))} is not an EPC: expected 1 to 124 hexadecimal digits.`);
  }
  return epc;
}
