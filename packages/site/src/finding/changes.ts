import { isDeepStrictEqual } from 'node:util';
import type { TagChanges, TagCounts, TagSummary } from '@tagrange/contract';

/** Beyond this many, asking for the list again is no more work. */
const MAX_CHANGED = 1000;

function isAlike(a: TagSummary, b: TagSummary): boolean {
  return (
    a.name === b.name &&
    a.kind === b.kind &&
    a.ignored === b.ignored &&
    a.zone === b.zone &&
    a.likelyZone === b.likelyZone &&
    a.positionM?.[0] === b.positionM?.[0] &&
    a.positionM?.[1] === b.positionM?.[1] &&
    a.radius95M === b.radius95M &&
    a.moving === b.moving &&
    a.nearest?.distanceM === b.nearest?.distanceM &&
    a.stale === b.stale
  );
}

export interface Census {
  tags: TagSummary[];
  counts: TagCounts;
}

/** Null if nothing has changed but the times of the last sightings. */
export function changesBetween(before: Census, { tags, counts }: Census): TagChanges | null {
  const gone = new Map(before.tags.map((tag) => [tag.epc, tag]));
  const changed = tags.filter((tag) => {
    const earlier = gone.get(tag.epc);
    gone.delete(tag.epc);
    return !earlier || !isAlike(earlier, tag);
  });
  if (changed.length + gone.size > MAX_CHANGED) return { changed: [], removed: [], reload: true, counts };
  if (changed.length + gone.size === 0 && isDeepStrictEqual(before.counts, counts)) return null;
  return { changed, removed: [...gone.keys()], reload: false, counts };
}
