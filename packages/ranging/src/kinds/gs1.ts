/** What an EPC says under GS1's Tag Data Standard. */
import tds from 'epc-tds';

export interface Gs1Code {
  /** The pure identity, such as `urn:epc:id:sgtin:0614141.812345.6789`. */
  uri: string;
  /** An SGTIN's product code, as the 14 digits of its barcode. Null for other schemes. */
  gtin: string | null;
  /** An SGTIN's serial number. */
  serial: string | null;
}

const GTIN_DIGITS = 14;
/** Tags hold an EPC in whole words. */
const WORD_BITS = 16;

/** Null for an EPC that follows no GS1 scheme. */
export function decodeGs1(epc: string): Gs1Code | null {
  try {
    const code = tds.valueOf(epc);
    const spareBits = 4 * epc.length - code.getTotalBits();
    if (spareBits < 0 || spareBits >= WORD_BITS) return null;
    if (!('getGtin' in code)) return { uri: code.toIdURI(), gtin: null, serial: null };
    const gtin = code.getGtin();
    // A field can hold a number with more digits than the standard gives it.
    return gtin.length === GTIN_DIGITS ? { uri: code.toIdURI(), gtin, serial: String(code.getSerial()) } : null;
  } catch {
    // The library throws on an unknown header or partition.
    return null;
  }
}
