/** Choosing, ordering and counting among the summaries of tags. */
import type { TagCounts, TagOrder, TagSummary } from '@tagrange/contract';
import { folded, type Settings } from '@tagrange/settings';

export interface TagFilter {
  /** Words, each of which is part of the tag's name, EPC, GS1 code, kind or zone. */
  search?: string;
  zone?: string;
  inNoZone?: boolean;
  kind?: string;
  /** The ignored tags in place of the others. */
  ignored?: boolean;
}

/** "cafe" finds "Café". */
function searchable(text: string): string {
  return /^[ -~]*$/.test(text)
    ? text.toLowerCase()
    : folded(text)
        .normalize('NFD')
        .replace(/[\u0300-\u036F]/g, '');
}

/** Fewer digits are in most EPCs by chance, and would bury the tag that is named "Bed 4". */
const LEAST_CODE_DIGITS = 4;

function matcher(search: string): (tag: TagSummary) => boolean {
  const words = searchable(search).split(/\s+/).filter(Boolean);
  const digits = words.join('').replaceAll('-', '').toUpperCase();
  const isCode = (word: string): boolean => word.length >= LEAST_CODE_DIGITS;
  return ({ epc, name, kind, gs1, zone, likelyZone }) => {
    if (epc.includes(digits)) return true;
    const text = searchable(`${name ?? ''} ${kind ?? ''} ${zone ?? likelyZone ?? ''}`);
    const codes = (): string => `${epc} ${gs1?.gtin ?? ''} ${gs1?.uri ?? ''}`.toLowerCase();
    return words.every((word) => text.includes(word) || (isCode(word) && codes().includes(word)));
  };
}

export function chosen(tags: readonly TagSummary[], filter: TagFilter): TagSummary[] {
  const { search = '', zone, inNoZone, kind, ignored = false } = filter;
  const matches = matcher(search);
  return tags.filter(
    (tag) =>
      tag.ignored === ignored &&
      (zone === undefined || tag.zone === zone) &&
      (!inNoZone || tag.zone === null) &&
      (kind === undefined || tag.kind === kind) &&
      matches(tag),
  );
}

/** "Box 2" comes before "Box 10". */
const byWords = new Intl.Collator('en', { numeric: true }).compare;
const byBytes = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

const ORDERS: Record<TagOrder, [key: (tag: TagSummary) => string | null, compare: typeof byBytes]> = {
  name: [({ name }) => name, byWords],
  epc: [({ epc }) => epc, byBytes],
  kind: [({ kind }) => kind, byWords],
  zone: [({ zone, likelyZone }) => zone ?? likelyZone, byWords],
  lastSeen: [({ lastSeenAt }) => lastSeenAt, byBytes],
};

/** Tags that lack the value come last in either direction, and ties go by EPC. */
export function sorted(tags: readonly TagSummary[], order: TagOrder, descending: boolean): TagSummary[] {
  const [key, compare] = ORDERS[order];
  return tags.toSorted((first, second) => {
    const [a, b] = [key(first), key(second)];
    if (a === b) return byBytes(first.epc, second.epc);
    if (a === null || b === null) return a === null ? 1 : -1;
    return (descending ? compare(b, a) : compare(a, b)) || byBytes(first.epc, second.epc);
  });
}

function tally(names: (string | null)[]): Map<string | null, number> {
  const counts = new Map<string | null, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

const MAX_COUNTED_KINDS = 200;

export function counted(all: readonly TagSummary[], { zones }: Settings): TagCounts {
  const tags = all.filter(({ ignored }) => !ignored);
  const byZone = tally(tags.map(({ zone }) => zone));
  const kinds = [...tally(tags.map(({ kind }) => kind))].flatMap(([name, tags]) =>
    name === null ? [] : { name, tags },
  );
  return {
    tags: tags.length,
    zones: zones.map(({ name }) => ({ name, tags: byZone.get(name) ?? 0 })),
    inNoZone: byZone.get(null) ?? 0,
    unplaced: tags.filter(({ positionM }) => positionM === null).length,
    stale: tags.filter(({ stale }) => stale).length,
    ignored: all.length - tags.length,
    kinds: kinds.sort((a, b) => b.tags - a.tags || byBytes(a.name, b.name)).slice(0, MAX_COUNTED_KINDS),
  };
}
