import type { Link, Read } from '@tagrange/contract';

/** A batch's reads of one link. */
export interface LinkGroup extends Link {
  key: string;
  reads: Read[];
  fromUs: number;
  toUs: number;
}

/** The reader comes last, since only its name can hold a space. */
export function linkKey({ epc, reader, antenna }: Link): string {
  return `${epc} ${antenna} ${reader}`;
}

/** Sorted by key, so that concurrent transactions lock their links in one order and cannot deadlock. */
export function groupByLink(reads: readonly Read[]): LinkGroup[] {
  const groups = new Map<string, LinkGroup>();
  for (const read of reads) {
    const { epc, reader, antenna, timeUs } = read;
    const key = linkKey(read);
    const group = groups.get(key);
    if (group) {
      group.reads.push(read);
      group.fromUs = Math.min(group.fromUs, timeUs);
      group.toUs = Math.max(group.toUs, timeUs);
    } else groups.set(key, { key, epc, reader, antenna, reads: [read], fromUs: timeUs, toUs: timeUs });
  }
  return [...groups.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
}
