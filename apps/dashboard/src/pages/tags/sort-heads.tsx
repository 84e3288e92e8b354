import type { TagOrder } from '@tagrange/contract';
import { ArrowDown, ArrowUp } from 'lucide-preact';
import type { JSX } from 'preact';
import { amendRoute, route } from '../../state/route';

export function routedOrder(): { sort: string; descending: boolean } {
  const { query } = route.value;
  return { sort: query.get('sort') ?? 'name', descending: query.has('descending') };
}

function Head({ order, children }: { order: TagOrder; children: string }): JSX.Element {
  const { sort, descending } = routedOrder();
  const isChosen = sort === order;
  // The newest sightings are the ones that people look for first.
  const nextDescends = isChosen ? !descending : order === 'lastSeen';
  const Arrow = descending ? ArrowDown : ArrowUp;
  return (
    <button
      type="button"
      class={`sort by-${order}`}
      aria-label={`Sort by ${children.toLowerCase()}`}
      aria-pressed={isChosen}
      onClick={() => amendRoute({ sort: order, descending: nextDescends || undefined })}
    >
      {children}
      {isChosen && <Arrow size={13} />}
    </button>
  );
}

export function SortHeads(): JSX.Element {
  return (
    <div class="tag-row heads">
      <Head order="name">Tag</Head>
      <Head order="kind">Kind</Head>
      <Head order="zone">Zone</Head>
      <span class="place">Place</span>
      <Head order="lastSeen">Last heard</Head>
    </div>
  );
}
