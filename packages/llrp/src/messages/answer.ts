import { Cursor, first, MalformedError, type Parameter } from '../wire/cursor';
import type { Message } from '../wire/frames';
import { MESSAGE, PARAMETER } from '../wire/numbers';

/** A custom message starts with its vendor and subtype. */
const CUSTOM_HEADER_BYTES = 5;

export interface Answer {
  /** The reader's reason, if it turned the request down. */
  refusal?: string;
  parameters: Parameter[];
}

export function decodeAnswer({ type, body }: Message): Answer {
  const parameters = new Cursor(body).skip(type === MESSAGE.custom ? CUSTOM_HEADER_BYTES : 0).parameters();
  const status = first(parameters, PARAMETER.status);
  if (!status) throw new MalformedError('it has no status');
  const code = status.unsigned(2);
  if (code === 0) return { parameters };
  return { parameters, refusal: [status.text(), `LLRP status ${code}`].filter(Boolean).join('; ') };
}
