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
  // By tag first, since making each read's key would take longer than all the rest.
  const ofTags = new Map<string, LinkGroup[]>();
  for (const read of reads) {
    const { epc, reader, antenna, timeUs } = read;
    const ofTag = ofTags.get(epc);
    const group = ofTag?.find((link) => link.antenna === antenna && link.reader === reader);
    if (group) {
      group.reads.push(read);
      group.fromUs = Math.min(group.fromUs, timeUs);
      group.toUs = Math.max(group.toUs, timeUs);
    } else {
      const first = { key: linkKey(read), epc, reader, antenna, reads: [read], fromUs: timeUs, toUs: timeUs };
      if (ofTag) ofTag.push(first);
      else ofTags.set(epc, [first]);
    }
  }
  return [...ofTags.values()].flat().sort((a, b) => (a.key < b.key ? -1 : 1));
}
