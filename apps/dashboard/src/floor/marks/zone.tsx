import type { LayoutSettings, Place } from '@tagrange/contract';
import type { JSX } from 'preact';
import { linePath } from '../../charts/chart';
import { type Box, boxAbout, LABEL_HEIGHT_PX, overlaps } from '../tags/labels';
import { shortLabel, textWidth } from '../view/text';
import type { View } from '../view/view';

export type Zone = Pick<LayoutSettings['zones'][number], 'name' | 'polygonM'>;

const INSET_PX = 13;

/** The widest stretch inside the outline along one level line. */
function widestSpan(corners: Place[], y: number): [left: number, right: number] {
  const crossings = corners
    .flatMap(([x1, y1], index) => {
      const [x2, y2] = corners[(index + 1) % corners.length];
      return y1 <= y === y2 <= y ? [] : x1 + ((y - y1) * (x2 - x1)) / (y2 - y1);
    })
    .sort((a, b) => a - b);
  let widest: [number, number] = [0, 0];
  for (let at = 0; at + 1 < crossings.length; at += 2) {
    if (crossings[at + 1] - crossings[at] > widest[1] - widest[0]) widest = [crossings[at], crossings[at + 1]];
  }
  return widest;
}

/** The name goes as high inside the zone's visible part as it fits clear of the obstacles, or else nowhere. */
export function zoneLabelBox(view: View, { name, polygonM }: Zone, obstacles: Box[]): Box | undefined {
  const corners = polygonM.map(view.project);
  const ys = corners.map(([, y]) => y);
  const width = textWidth(shortLabel(name).toUpperCase()) + 6;
  const bottom = Math.min(view.height, Math.max(...ys)) - INSET_PX / 2;
  for (let y = Math.max(0, Math.min(...ys)) + INSET_PX; y < bottom; y += INSET_PX) {
    const span = widestSpan(corners, y);
    const [left, right] = [Math.max(0, span[0]), Math.min(view.width, span[1])];
    const box = boxAbout([(left + right) / 2, y], width, LABEL_HEIGHT_PX);
    if (right - left >= width && !obstacles.some((other) => overlaps(box, other))) return box;
  }
  return undefined;
}

export function ZoneShape({ view, zone, isChosen }: { view: View; zone: Zone; isChosen?: boolean }): JSX.Element {
  return <path class={isChosen ? 'zone chosen' : 'zone'} d={`${linePath(zone.polygonM.map(view.project))}Z`} />;
}

export function ZoneName({ zone, box }: { zone: Zone; box: Box }): JSX.Element {
  return (
    <text class="zone-name" x={box.left + box.width / 2} y={box.top + box.height / 2} dy="0.35em" text-anchor="middle">
      {shortLabel(zone.name)}
    </text>
  );
}
