import { MAX_NESTING } from '../limits';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** Square and curly brackets differ in just this bit. */
const CURLY_BIT = 0x20;
const OPEN = 0x7b;
const CLOSE = 0x7d;

export function isTooDeep(json: string): boolean {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    if (code === QUOTE) inString = !inString;
    else if (inString) at += code === BACKSLASH ? 1 : 0;
    else if ((code | CURLY_BIT) === CLOSE) depth -= 1;
    else if ((code | CURLY_BIT) === OPEN && ++depth > MAX_NESTING) return true;
  }
  return false;
}

/** The value, or undefined if the text is no JSON or is nested too deeply. */
export function parseShallowJson(json: string): unknown {
  if (isTooDeep(json)) return undefined;
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
