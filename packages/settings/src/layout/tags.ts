import { parseEpc, UsageError } from '@tagrange/contract';
import type { Settings } from '../schema';

type Entry = { epc: string; name?: string };

const indexes = new WeakMap<readonly Entry[], Map<string, Entry>>();

function byEpc(entries: readonly Entry[]): Map<string, Entry> {
  const index = indexes.get(entries) ?? new Map(entries.map((entry) => [entry.epc, entry]));
  indexes.set(entries, index);
  return index;
}

export function tagName({ tags }: Pick<Settings, 'tags'>, epc: string): string | null {
  return byEpc(tags).get(epc)?.name ?? null;
}

export function isIgnored({ ignoredTags }: Pick<Settings, 'ignoredTags'>, epc: string): boolean {
  return byEpc(ignoredTags).has(epc);
}

/** Without case or the differences between spellings of one letter, for comparing what people type. */
export function folded(text: string): string {
  return text.normalize('NFKC').trim().toLowerCase();
}

function asEpc(text: string): string | undefined {
  try {
    return parseEpc(text);
  } catch {
    return undefined;
  }
}

/** Several tags have the name that was given in place of an EPC. */
export class SharedNameError extends UsageError {}

/** Real EPCs have 24 digits or more. */
const EPC_DIGITS = 16;

/**
 * The EPC of the tag that `text` names, or `text` as an EPC. A name such as "Bed 4" is also hexadecimal, and then the
 * name wins, unless the text is as long as a real EPC or is the EPC of a named tag.
 */
export function resolveTag({ tags }: Pick<Settings, 'tags'>, text: string): string {
  const epc = asEpc(text);
  if (epc !== undefined && (epc.length >= EPC_DIGITS || byEpc(tags).has(epc))) return epc;
  const wanted = folded(text);
  const alike = tags.filter(({ name }) => folded(name) === wanted);
  const exact = alike.filter(({ name }) => name === text);
  const named = exact.length > 0 ? exact : alike;
  if (named.length === 1) return named[0].epc;
  const quoted = JSON.stringify(text.slice(0, 140));
  if (named.length > 1) {
    const some = named.slice(0, 5).map((tag) => tag.epc);
    throw new SharedNameError(
      `${named.length} tags are named ${quoted}. Give the EPC of one, such as ${some.join(', ')}.`,
    );
  }
  if (epc !== undefined) return epc;
  throw new UsageError(
    `${quoted} is not an EPC (1 to 124 hexadecimal digits), and no tag has that name. "tagrange find" lists the tags.`,
  );
}
