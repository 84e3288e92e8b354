import { TextDecoder } from 'node:util';

const SNIFFED_BYTES = 64;

/** The encoding that a byte-order mark shows, or the zero bytes of Latin letters in UTF-16. */
export function encodingShownBy(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes[2] === 0 && bytes[3] === 0 ? 'utf-32le' : 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] === 0 && bytes[1] === 0 && bytes[2] === 0xfe && bytes[3] === 0xff) return 'utf-32be';
  if (bytes[0] !== 0 && bytes[1] !== 0) return undefined;
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zeroAt = head[0] === 0 ? 0 : 1;
  const alternates = head.length >= 4 && head.every((byte, at) => (byte === 0) === (at % 2 === zeroAt));
  return alternates ? ['utf-16be', 'utf-16le'][zeroAt] : undefined;
}

/** Turns successive chunks into text. A call without bytes ends the stream. */
export type ChunkDecoder = (bytes?: Uint8Array) => string;

/** TextDecoder has no UTF-32. */
function utf32Decoder(littleEndian: boolean): ChunkDecoder {
  let rest = Buffer.alloc(0);
  return (bytes = new Uint8Array()) => {
    const all = Buffer.concat([rest, bytes]);
    let text = '';
    for (let at = 0; at + 4 <= all.length; at += 4) {
      const code = littleEndian ? all.readUInt32LE(at) : all.readUInt32BE(at);
      if (code !== 0xfeff) text += code <= 0x10ffff ? String.fromCodePoint(code) : '\uFFFD';
    }
    rest = all.subarray(all.length - (all.length % 4));
    return text;
  };
}

/** Python's and Windows' names for code pages that the web knows by others. */
const ALIASES: Record<string, string> = { cp932: 'shift_jis', cp936: 'gbk', cp949: 'euc-kr', cp950: 'big5' };

/** Throws a RangeError for an unknown encoding. */
export function chunkDecoder(encoding: string): ChunkDecoder {
  if (/^utf-32[lb]e$/.test(encoding)) return utf32Decoder(encoding.endsWith('le'));
  const decoder = new TextDecoder(ALIASES[encoding.toLowerCase()] ?? encoding);
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

export function isEncoding(name: string): boolean {
  try {
    chunkDecoder(name);
    return true;
  } catch {
    return false;
  }
}

/**
 * Text from UTF-8, UTF-16 or UTF-32, without its byte-order mark. A legacy code page cannot be told from another,
 * so its bytes beyond ASCII become U+FFFD: harmless in a comment, and for the caller to refuse in a value.
 */
export function decodeText(bytes: Uint8Array, fallback?: string): string {
  const encoding = encodingShownBy(bytes) ?? fallback;
  if (encoding === undefined) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  const decode = chunkDecoder(encoding);
  return decode(bytes) + decode();
}
