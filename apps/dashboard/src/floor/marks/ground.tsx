import type { JSX } from 'preact';
import { inUnit } from '../../state/units';
import type { Extent, View } from '../view/view';

const MIN_CELL_PX = 36;

export function rectOf(view: View, [lowM, highM]: Extent): Record<'x' | 'y' | 'width' | 'height', number> {
  const [[left, bottom], [right, top]] = [view.project(lowM), view.project(highM)];
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** Lines at round lengths in the unit on show, across the part of the extent that is in view. */
function gridPath(view: View, extentM: Extent): string {
  const pxPerUnit = view.pxPerM / inUnit(1);
  const power = 10 ** Math.floor(Math.log10(MIN_CELL_PX / pxPerUnit));
  const cellPx = pxPerUnit * power * ([1, 2, 5].find((step) => step * power * pxPerUnit >= MIN_CELL_PX) ?? 10);
  const { x, y, width, height } = rectOf(view, extentM);
  const [left, right] = [Math.max(0, x), Math.min(view.width, x + width)];
  const [top, bottom] = [Math.max(0, y), Math.min(view.height, y + height)];
  const lines = (origin: number, from: number, to: number): number[] => {
    const first = origin + cellPx * Math.ceil((from - origin) / cellPx);
    return Array.from(
      { length: Math.ceil((to - first) / cellPx) },
      (_, step) => Math.round(first + step * cellPx) + 0.5,
    );
  };
  const [originX, originY] = view.project([0, 0]);
  return [
    ...lines(originX, left, right).map((at) => `M${at} ${top}V${bottom}`),
    ...lines(originY, top, bottom).map((at) => `M${left} ${at}H${right}`),
  ].join('');
}

export interface Picture {
  url: string;
  cornersM: Extent;
}

interface Props {
  view: View;
  /** The walls. Without them, the grid fills the map. */
  boundsM: Extent | undefined;
  picture: Picture | undefined;
}

/** The floor plan, or a grid where there is none, and the walls. */
export function Ground({ view, boundsM, picture }: Props): JSX.Element {
  const floorM: Extent = boundsM ?? [view.placeAt([0, view.height]), view.placeAt([view.width, 0])];
  return (
    <g>
      <rect class="ground" {...rectOf(view, floorM)} />
      {picture ? (
        <image class="floor-plan" href={picture.url} preserveAspectRatio="none" {...rectOf(view, picture.cornersM)} />
      ) : (
        <path class="grid" d={gridPath(view, floorM)} />
      )}
      {boundsM && <rect class="walls" {...rectOf(view, boundsM)} />}
    </g>
  );
}
