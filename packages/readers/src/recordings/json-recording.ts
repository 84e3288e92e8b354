import type { Progress } from '@tagrange/contract';
import { Collector, type Decoded } from '../collector';
import { formatsFor } from '../formats';
import { heartbeat } from '../formats/heartbeat';
import { parseShallowJson } from '../json/nesting';
import { decodePiece } from '../json/piece';
import { pythonLiteralToJson } from '../json/python-literal';
import { JsonSplitter, type Piece } from '../json/splitter';
import { MAX_LINE_LENGTH } from '../limits';
import type { TextFile } from '../text/file';
import { MADE_UP_STEP_US, madeUpStartUs, NO_START_NOTE, NO_TIME_NOTE } from './made-up-time';
import { originOf, type Recording, type RecordingOptions } from './recording';

const HASHED_LENGTH = 8192;
const REMARK = /^(#|\/\/|```)/;
const SLLURP_TAG = /['"]EPC(-96|Data)?['"]:/;

/** What sllurp prints: Python dicts among lines of log. After a double quote, such words may be a name. */
function isSllurpLog(head: string): boolean {
  return /^[^"\r\n]*(saw tag\(s\)|sllurp[\w.]{0,40}:? (INFO|DEBUG)|'EPC(-96|Data)?': )/m.test(head);
}

export function looksLikeJson(head: string): boolean {
  return /^[ \t]*(\[[ \t]*)?\{\s*["'}]|^\[\s*[{\]]/m.test(head.slice(0, MAX_LINE_LENGTH)) || isSllurpLog(head);
}

function parseLeniently({ kind, text }: Piece): unknown {
  if (kind !== 'whole') return undefined;
  const strict = text.startsWith("{'") ? undefined : parseShallowJson(text);
  return strict ?? (text.length > MAX_LINE_LENGTH ? undefined : parseShallowJson(pythonLiteralToJson(text)));
}

/** JSON lines, arrays or indented objects in any vendor's format, or the log that sllurp prints. */
export function jsonRecording(file: TextFile, options: RecordingOptions): Recording {
  const isLog = isSllurpLog(file.head);
  const startUs = options.startUs ?? madeUpStartUs(file.head.replace(/\s/g, '').slice(0, HASHED_LENGTH));
  const recording: Recording = { formats: new Set(), columns: {}, notes: new Set(), batches };

  async function* batches(onProgress?: Progress): AsyncGenerator<Decoded> {
    let untimed = 0;
    const out = new Collector(
      originOf(options, () => {
        recording.notes.add(NO_TIME_NOTE);
        if (options.startUs === undefined) recording.notes.add(NO_START_NOTE);
        return startUs + MADE_UP_STEP_US * untimed++;
      }),
    );
    const formats = formatsFor(out);
    const splitter = new JsonSplitter((piece) => {
      if (piece.kind === 'text' && (isLog || REMARK.test(piece.text))) return;
      // A log also prints the reader's settings as dicts.
      if (isLog && piece.kind === 'whole' && !SLLURP_TAG.test(piece.text)) return;
      out.line = piece.line;
      const format = decodePiece(piece, parseLeniently(piece), formats, out);
      if (format && format !== heartbeat) recording.formats.add(format.name);
    }, isLog);
    for await (const chunk of file.chunks(onProgress)) {
      splitter.write(chunk);
      yield out.take();
    }
    splitter.end();
    yield out.take();
  }

  return recording;
}
