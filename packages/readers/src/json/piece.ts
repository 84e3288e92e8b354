import type { Collector } from '../collector';
import { decodeValue } from '../formats';
import type { Format } from '../formats/format';
import { isStatusText } from '../formats/heartbeat';
import { MAX_MESSAGE_BYTES, MAX_NESTING } from '../limits';
import { isTooDeep } from './nesting';
import type { Piece } from './splitter';

/** Why a piece could not be parsed. */
export function faultOf({ kind, text }: Piece): string {
  if (kind === 'too-long') return `The JSON value is longer than the limit of ${MAX_MESSAGE_BYTES} characters.`;
  if (isTooDeep(text)) return `The JSON is nested deeper than the limit of ${MAX_NESTING} levels.`;
  return kind === 'cut' ? 'The JSON is cut off before its end.' : 'The text is not valid JSON.';
}

/** Decodes a piece, given its value or undefined if it has none, and returns its format. */
export function decodePiece(
  piece: Piece,
  value: unknown,
  formats: readonly Format[],
  out: Collector,
): Format | undefined {
  if (value !== undefined) return decodeValue(value, formats, out, piece.text);
  if (!isStatusText(piece.text)) out.reject(faultOf(piece), piece.text);
  return undefined;
}
