import { UserError } from '@tagrange/contract';
import {
  type Document,
  type ErrorCode,
  isNode,
  isPair,
  isScalar,
  LineCounter,
  type Node,
  parseDocument,
  visit,
} from 'yaml';
import { rememberWritten } from './layout/written';
import type { Settings } from './schema';
import { firstFault, validate } from './validate';

/** YAML would read the EPC 3000E1 or the password 0123 as a number, so these keep their spelling. */
const TEXT_KEYS = new Set([
  ...['epc', 'epcPrefixes', 'gtins', 'name', 'topic', 'clientId', 'database'],
  ...['username', 'password', 'token', 'lookToken', 'readsToken', 'secret'],
]);
const VARIABLE = /\$(\$?)\{(\w+)(?::-([^}]*))?\}/g;

/** The parser's own messages quote the file, which may hold secrets. */
const YAML_ADVICE: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'indent with spaces, not tabs',
  DUPLICATE_KEY: 'this key is there twice',
  MULTIPLE_DOCS: 'remove the "---" between its parts',
  BAD_DQ_ESCAPE: 'put a value with backslashes in single quotes',
};
const QUOTE_ADVICE = 'check the indents and brackets, and if a value has signs such as : { or #, put it in quotes';

/** Fails with a sentence about the place in the file that starts at `offset`. */
type Fail = (offset: number | undefined, complaint: string) => never;

function lacksVariable(node: Node, env: NodeJS.ProcessEnv): boolean {
  let lacks = false;
  visit(node, {
    Scalar(_, { value }) {
      for (const [, escaped, variable, fallback] of String(value).matchAll(VARIABLE)) {
        lacks ||= !escaped && !env[variable] && fallback === undefined;
      }
    },
  });
  return lacks;
}

function dropUnused(document: Document, env: NodeJS.ProcessEnv, unused: readonly string[]): void {
  visit(document, {
    Pair(_, pair, ancestors) {
      const path = [...ancestors.filter(isPair), pair].map(({ key }) => String(key)).join('.');
      return unused.includes(path) && isNode(pair.value) && lacksVariable(pair.value, env) ? visit.REMOVE : undefined;
    },
  });
}

/** Fills in environment variables after parsing, so that no character in a secret can be taken for YAML. */
function resolveValues(document: Document, env: NodeJS.ProcessEnv, fail: Fail): void {
  visit(document, {
    // A heading with every line under it commented out means the defaults.
    Pair: (_, { value }) => (value === null || (isScalar(value) && value.value === null) ? visit.REMOVE : undefined),
    Scalar(role, node, ancestors) {
      if (role === 'key') return;
      if (TEXT_KEYS.has(String(ancestors.findLast(isPair)?.key))) node.value = node.source;
      if (typeof node.value !== 'string') return;
      if (node.value.includes('\uFFFD')) fail(node.range?.[0], 'this is not UTF-8; save the file as UTF-8');
      node.value = node.value.replace(VARIABLE, (whole, escaped, variable, fallback) => {
        if (escaped) return whole.slice(1);
        return env[variable] || (fallback ?? fail(node.range?.[0], `the environment variable ${variable} is not set`));
      });
    },
  });
}

function offsetOf(document: Document, path: PropertyKey[]): number | undefined {
  const node = document.getIn(path, true);
  if (isNode(node)) return node.range?.[0];
  return path.length > 1 ? offsetOf(document, path.slice(0, -1)) : undefined;
}

function keyName(path: PropertyKey[]): string {
  const parts = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part)}`));
  return parts.join('').replace(/^\./, '') || 'the file';
}

function plainValue(document: Document, fail: Fail): unknown {
  try {
    return document.toJS() ?? {};
  } catch {
    return fail(undefined, 'a value that starts with * is taken for a YAML alias; put it in quotes');
  }
}

/**
 * `parseSettings('staleAfterS: 10')` gives every other setting its default. A mistake throws a UserError.
 * A key among `unused`, such as `mqtt` or `http.token`, is left out if it names a variable that is not set.
 */
export function parseSettings(
  yaml: string,
  env: NodeJS.ProcessEnv = {},
  fileName: string = 'The config',
  unused: readonly string[] = [],
): Settings {
  const lineCounter = new LineCounter();
  const fail: Fail = (offset, complaint) => {
    const place = offset === undefined ? '' : `, line ${lineCounter.linePos(offset).line}`;
    throw new UserError(`${fileName}${place}: ${complaint}.`);
  };
  // The parser takes a lone CR, and the no-break space of text copied from a web page, for part of a value.
  const text = yaml.replace(/\r\n?/g, '\n').replaceAll('\u00A0', ' ');
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: 'silent' });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) fail(fault.pos[0], `this is not valid YAML; ${YAML_ADVICE[fault.code] ?? QUOTE_ADVICE}`);
  dropUnused(document, env, unused);
  resolveValues(document, env, fail);

  const written = plainValue(document, fail);
  const result = validate(written);
  if (result.success) return rememberWritten(result.data, written);
  const { path, message } = firstFault(result.error);
  return fail(offsetOf(document, path), `${keyName(path)} ${message}`);
}
