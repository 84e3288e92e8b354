import type { MapTag, TagChanges } from '@tagrange/contract';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { news, onTagChanges } from '../../state/news';
import { withQuery } from '../../state/route';
import { type Live, useLive } from '../../state/use-live';
import { type Cluster, clustersOf, FEW_TAGS } from './clusters';

const FEW_MOVING = 20;

/** Null for a tag that has left the map. */
type Patches = Map<string, MapTag | null>;

function patched(patches: Patches, { changed, removed }: TagChanges): Patches {
  const next = new Map(patches);
  for (const epc of removed) next.set(epc, null);
  for (const tag of changed) next.set(tag.epc, tag.positionM && !tag.ignored ? (tag as MapTag) : null);
  return next;
}

/** Every tag that has a place. They are loaded once, and the event stream brings those that change. */
export function useMapTags(): Live<MapTag[]> {
  const [reloads, setReloads] = useState(0);
  const [patches, setPatches] = useState<Patches>(new Map());
  const live = useLive<MapTag[]>('find/map', [reloads], 2000);
  // Patches outlive the load that they overtook, and go only when a new load begins.
  useEffect(() => setPatches(new Map()), [reloads, news.all.value]);
  useEffect(
    () =>
      onTagChanges((changes) =>
        changes.reload ? setReloads((last) => last + 1) : setPatches((last) => patched(last, changes)),
      ),
    [],
  );
  const data = useMemo(() => {
    if (!live.data) return undefined;
    const tags: Patches = new Map([...live.data.map((tag): [string, MapTag] => [tag.epc, tag]), ...patches]);
    return [...tags.values()].filter((tag) => tag !== null);
  }, [live.data, patches]);
  return { ...live, data };
}

/** Those of the tags that a search finds. */
export function useFound(tags: MapTag[], search: string): MapTag[] {
  const path = search ? withQuery('find/map', { search }) : null;
  const { data } = useLive<MapTag[]>(path, [news.tags.value, news.layout.value], 2000);
  const found = useMemo(() => data && new Set(data.map(({ epc }) => epc)), [data]);
  return useMemo(() => (search && found ? tags.filter(({ epc }) => found.has(epc)) : tags), [tags, search, found]);
}

/** Regroups three times for each doubling of the scale, so that a zoom does not do it on every frame. */
export function useClusters(tags: MapTag[], pxPerM = 1): Cluster<MapTag>[] {
  const level = Math.floor(3 * Math.log2(pxPerM));
  return useMemo(() => {
    const gapPx = tags.length <= FEW_TAGS ? 0 : 12;
    const group = (some: MapTag[]): Cluster<MapTag>[] =>
      clustersOf(some, ({ positionM }) => positionM, 2 ** (level / 3), gapPx);
    // A moving tag is what the eye looks for, so it keeps out of the clusters, unless a crowd is on the move.
    const moving = tags.filter((tag) => tag.moving);
    if (moving.length > FEW_MOVING) return group(tags);
    return [...group(tags.filter((tag) => !tag.moving)), ...moving.flatMap((tag) => group([tag]))];
  }, [tags, level]);
}
