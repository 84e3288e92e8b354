import { parseEpc } from '@tagrange/contract';
import { MAX_NAME_LENGTH } from '../limits';
import { BadValue, isAbsent, shown } from './bad-value';

export const EPC_ENCODINGS = ['hex', 'base64'] as const;
export type EpcEncoding = (typeof EPC_ENCODINGS)[number];

const CLEAN_EPC = /^[0-9A-Fa-f]{1,124}$/;
const CLEAN_NAME = /^[\w.:-]+$/;

/** The bytes of either base64 alphabet, or null. Buffer alone would skip what it cannot read. */
export function fromBase64(value: unknown): Buffer | null {
  const valid = typeof value === 'string' && /^[\w+/-]+={0,2}$/.test(value);
  return valid && value.replace(/=+$/, '').length % 4 !== 1 ? Buffer.from(value, 'base64') : null;
}

export function toEpc(value: unknown, encoding?: EpcEncoding): string {
  if (isAbsent(value)) throw new BadValue('The read has no EPC.');
  if (typeof value !== 'string') throw new BadValue(`The EPC ${shown(value)} is not text. Put it in quotes.`);
  const hex = encoding === 'base64' ? fromBase64(value)?.toString('hex') : value;
  if (hex === undefined) throw new BadValue(`The EPC ${shown(value)} is not base64.`);
  if (CLEAN_EPC.test(hex)) return hex.toUpperCase();
  if (/^\d[\d.,]*(E\+\d+|[.,]\d+)$/i.test(hex)) {
    throw new BadValue(`The EPC ${shown(value)} was saved as a number, as spreadsheets do. Use the original file.`);
  }
  try {
    // Python prints bytes as b'…'.
    return parseEpc(hex.trim().replace(/^b'(.*)'$|^0x(.*)$/i, '$1$2'));
  } catch {
    throw new BadValue(`The EPC ${shown(value)} is not 1 to 124 hexadecimal digits.`);
  }
}

export function toReaderName(value: unknown): string {
  if (typeof value !== 'string' && typeof value !== 'number') {
    throw new BadValue(`The reader name ${shown(value)} is not text.`);
  }
  const text = String(value);
  const name = CLEAN_NAME.test(text) ? text : text.normalize('NFC').trim();
  if (name.length === 0 || name.length > MAX_NAME_LENGTH) {
    throw new BadValue(`The reader name ${shown(value)} is not 1 to ${MAX_NAME_LENGTH} characters long.`);
  }
  if (name.includes('\uFFFD')) {
    throw new BadValue(`The reader name ${shown(value)} is not UTF-8. For a file, set --encoding, like windows-1252.`);
  }
  if (/[\p{Cc}\p{Cs}]/u.test(name)) throw new BadValue(`The reader name ${shown(value)} has a control character.`);
  return name;
}
