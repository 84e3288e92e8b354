import type { Place } from '@tagrange/contract';

/** One mark on the map: a tag, or several that are too close to tell apart at this scale. */
export interface Cluster<Member> {
  placeM: Place;
  members: Member[];
}

export const DOT_PX = 5.5;
/** Up to this many tags, only dots that would touch are merged. */
export const FEW_TAGS = 150;

/** A cluster's disc grows with the digits of its count. */
export function radiusPx(count: number): number {
  return count === 1 ? DOT_PX : 8 + 3 * Math.log10(count) + 1.5 * String(count).length;
}

/** Merges each cluster into an earlier one that it crowds. The grid keeps this linear in the number of clusters. */
function mergeOnce<Member>(clusters: Cluster<Member>[], pxPerM: number, gapPx: number): Cluster<Member>[] {
  const largest = clusters.reduce((most, { members }) => Math.max(most, members.length), 1);
  const cellM = (2 * radiusPx(largest) + gapPx) / pxPerM;
  const cells = new Map<number, Cluster<Member>[]>();
  const keyOf = (column: number, row: number): number => column * 2 ** 24 + row;
  const kept: Cluster<Member>[] = [];

  function crowdedBy({ placeM, members }: Cluster<Member>, column: number, row: number): Cluster<Member> | undefined {
    for (let near = 0; near < 9; near++) {
      for (const other of cells.get(keyOf(column + (near % 3) - 1, row + Math.floor(near / 3) - 1)) ?? []) {
        const apartPx = pxPerM * Math.hypot(other.placeM[0] - placeM[0], other.placeM[1] - placeM[1]);
        if (apartPx < radiusPx(members.length) + radiusPx(other.members.length) + gapPx) return other;
      }
    }
    return undefined;
  }

  for (const cluster of clusters) {
    const [column, row] = cluster.placeM.map((lengthM) => Math.floor(lengthM / cellM));
    const host = crowdedBy(cluster, column, row);
    if (host) {
      const share = cluster.members.length / (cluster.members.length + host.members.length);
      host.placeM = host.placeM.map((lengthM, axis) => lengthM + share * (cluster.placeM[axis] - lengthM)) as Place;
      for (const member of cluster.members) host.members.push(member);
      continue;
    }
    kept.push(cluster);
    cells.set(keyOf(column, row), [...(cells.get(keyOf(column, row)) ?? []), cluster]);
  }
  return kept;
}

/** Groups members until no two marks are within `gapPx` of each other. Panning does not change the groups. */
export function clustersOf<Member>(
  members: Member[],
  placeOf: (member: Member) => Place,
  pxPerM: number,
  gapPx: number,
): Cluster<Member>[] {
  let clusters = members.map((member) => ({ placeM: placeOf(member), members: [member] }));
  // A merge moves and widens a disc, which may then crowd another.
  for (let before = Infinity; clusters.length < before; ) {
    before = clusters.length;
    clusters = mergeOnce(clusters, pxPerM, gapPx);
  }
  return clusters;
}
