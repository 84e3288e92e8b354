import type { MapTag, Trail, TrailPoint } from '@tagrange/contract';
import type { JSX } from 'preact';
import { linePath } from '../../charts/chart';
import type { View } from '../../floor/view/view';
import { useSampled } from '../../state/use-live';

const COMET_MS = 500;

/** The last seconds of every tag that is moving. Nothing is asked while all are still. */
export function useComets(tags: MapTag[]): Trail[] {
  const isAnyMoving = tags.some(({ moving }) => moving);
  const { data } = useSampled<Trail[]>(isAnyMoving ? 'trails' : null, COMET_MS);
  return (isAnyMoving && data) || [];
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
