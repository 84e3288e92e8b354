import { Collector, type Decoded, rejectedOf } from './collector';
import { decodeValue, formatsFor } from './formats';
import { isStatusText } from './formats/heartbeat';
import { parseShallowJson } from './json/nesting';
import { decodePiece, faultOf } from './json/piece';
import { JsonSplitter, type Piece } from './json/splitter';
import { MAX_KEPT_TEXT_LENGTH, MAX_MESSAGE_BYTES, MAX_OBJECTS_PER_MESSAGE, MAX_REJECTS_PER_MESSAGE } from './limits';
import type { ReaderSettings } from './raw-read';
import { decodeText } from './text/encoding';

export interface MessageOptions {
  /** The reader that the topic names. A name in the payload comes first. */
  reader?: string;
  /** Stands in for the time, where a vendor's read has none. */
  arrivalUs: number;
  settingsOf?: (reader: string) => ReaderSettings | undefined;
  maxBytes?: number;
}

function refusal(reason: string, text: string): Decoded {
  return { reads: [], rejected: [rejectedOf(reason, text)], lostReads: 0 };
}

/** Parsed, an empty object takes thirty times the room of its text, so bytes alone do not bound memory. */
function hasTooManyObjects(text: string): boolean {
  if (text.length <= MAX_OBJECTS_PER_MESSAGE) return false;
  let objects = 0;
  for (const bracket of '{[') {
    for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1)) objects += 1;
  }
  return objects > MAX_OBJECTS_PER_MESSAGE;
}

/** The fast path: the values of a message that is one JSON value, or one on each line. */
function parseSound(text: string): unknown[] | undefined {
  const whole = /\}\r?\n\{/.test(text) ? undefined : parseShallowJson(text);
  if (whole !== undefined) return [whole];
  const values: unknown[] = [];
  for (const [line] of text.matchAll(/[^\r\n]+/g)) {
    const value = parseShallowJson(line);
    if (value === undefined) return undefined;
    values.push(value);
  }
  return values;
}

/** For indented or damaged JSON. Returns the fault if no piece is JSON, and the message is bad as a whole. */
function decodeInPieces(text: string, out: Collector): string | undefined {
  const formats = formatsFor(out);
  let first: Piece | undefined;
  let anyParsed = false;
  const splitter = new JsonSplitter((piece) => {
    first ??= piece;
    // Parsing fails slowly, so the rest of a message that is full of faults is given up.
    const hopeless = out.unlisted > 10 * MAX_REJECTS_PER_MESSAGE;
    const value = piece.kind === 'whole' && !hopeless ? parseShallowJson(piece.text) : undefined;
    anyParsed ||= value !== undefined;
    decodePiece(piece, value, formats, out);
  });
  splitter.write(text);
  splitter.end();
  return anyParsed ? undefined : faultOf(first ?? { kind: 'text', text, line: 1 });
}

/**
 * Decodes one read, an array or JSON lines, in any known format. Bad input is rejected, and never throws.
 *
 *     const { reads, rejected } = decodeMessage(payload, { reader: 'dock', arrivalUs: Date.now() * 1000 });
 */
export function decodeMessage(payload: Uint8Array, options: MessageOptions): Decoded {
  const { reader, arrivalUs, settingsOf, maxBytes = MAX_MESSAGE_BYTES } = options;
  if (payload.length > maxBytes) {
    const reason = `The message has ${payload.length} bytes, and the limit is ${maxBytes}. Send smaller batches.`;
    return refusal(reason, decodeText(payload.subarray(0, MAX_KEPT_TEXT_LENGTH)));
  }
  const text = decodeText(payload).trim();
  if (hasTooManyObjects(text)) {
    return refusal(`The message has more than the limit of ${MAX_OBJECTS_PER_MESSAGE} objects and arrays.`, text);
  }
  // A microsecond apart, so that equal reads of one batch are not taken for duplicates.
  let timeUs = arrivalUs;
  const out = new Collector(
    { kind: 'message', reader, settingsOf, nextTimeUs: () => timeUs++ },
    MAX_REJECTS_PER_MESSAGE,
  );
  const values = parseSound(text);
  if (values) {
    const formats = formatsFor(out);
    for (const value of values) {
      if (Array.isArray(value)) for (const item of value) decodeValue(item, formats, out);
      else decodeValue(value, formats, out, values.length === 1 ? text : undefined);
    }
  } else if (!isStatusText(text)) {
    const fault = decodeInPieces(text, out);
    if (fault) return refusal(fault, text);
  }
  const decoded = out.take();
  if (out.unlisted > 0) decoded.rejected.push(rejectedOf(`${out.unlisted} more reads of this message are bad.`, text));
  return decoded;
}
