import type { Collector } from '../collector';
import { DEFAULT_READER } from '../raw-read';
import { edgex } from './edgex';
import { type Format, isFields, noAntennaWarning } from './format';
import { heartbeat, isStatusText } from './heartbeat';
import { impinj } from './impinj';
import { mappedFormat } from './mapped';
import { looselyPlain, plain } from './plain';
import { sllurp } from './sllurp';
import { smartReader } from './smartreader';
import { thingMagic } from './thingmagic';
import { zebra } from './zebra';

/** The first that recognises a message decodes it, so the loosest come last. */
const FORMATS = [plain, zebra, smartReader, sllurp, thingMagic, impinj, edgex, looselyPlain, heartbeat];

/** A reader's own mapping comes before the built-in formats. */
export function formatsFor({ origin }: Collector): readonly Format[] {
  const mapping = origin.settingsOf?.(origin.reader ?? DEFAULT_READER)?.mapping;
  return mapping ? [mappedFormat(mapping), ...FORMATS] : FORMATS;
}

/** Decodes one JSON value, and returns its format. `text` is how it was written, if that is known. */
export function decodeValue(
  value: unknown,
  formats: readonly Format[],
  out: Collector,
  text?: string,
): Format | undefined {
  if (!isFields(value)) {
    if (!isStatusText(value)) out.reject('A read must be a JSON object.', text ?? value);
    return undefined;
  }
  const format = formats.find((candidate) => candidate.recognises(value));
  if (!format) {
    out.reject('No EPC is where a known format has it. For another format, give the reader a mapping.', text ?? value);
    return undefined;
  }
  const before = out.withoutAntenna;
  format.decode(value, out);
  if (out.withoutAntenna > before && format.antennaCure) out.warnOfAntenna(noAntennaWarning(format));
  return format;
}
