const TOKEN =
  /"(?:[^"\\]|\\.)*"|(?:\b[bu])?'((?:[^'\\]|\\.)*)'|\b(?:None|True|False)\b|(?:,\s{0,80})?[)\]}]|\(|(?<=\d)L\b|\/\/.*/g;
const WORDS: Record<string, string> = { None: 'null', True: 'true', False: 'false', '(': '[', L: '' };

/** Respells what Python prints for a dict as JSON. Trailing commas and `//` comments go too. */
export function pythonLiteralToJson(literal: string): string {
  return literal.replace(TOKEN, (token: string, quoted: string | undefined) => {
    if (quoted !== undefined) return JSON.stringify(quoted.replace(/\\(['\\])/g, '$1'));
    if (token.startsWith('"')) return token;
    if (token.startsWith('//')) return '';
    return WORDS[token] ?? (token.endsWith('}') ? '}' : ']');
  });
}
