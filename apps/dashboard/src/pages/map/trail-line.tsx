import type { MapTag, Trail, TrailPoint } from '@tagrange/contract';
import type { JSX } from 'preact';
import { linePath } from '../../charts/chart';
import type { View } from '../../floor/view/view';
import { useStreamed } from '../../state/use-streamed';

/** The last seconds of each of the tags that is moving. Nothing is asked while all are still. */
export function useComets(tags: MapTag[]): Trail[] {
  const moving = new Set(tags.filter((tag) => tag.moving).map(({ epc }) => epc));
  return useStreamed<Trail[]>('trails', moving.size > 0 ? {} : null)?.filter(({ epc }) => moving.has(epc)) ?? [];
}

interface Props {
  view: View;
  points: TrailPoint[];
  /** `behind` and `ahead` are the parts of a chosen tag's trail on either side of the slider. */
  look: 'comet' | 'behind' | 'ahead';
}

export function TrailLine({ view, points, look }: Props): JSX.Element {
  return <path class={`trail ${look}`} d={linePath(points.map(({ positionM }) => view.project(positionM)))} />;
}
