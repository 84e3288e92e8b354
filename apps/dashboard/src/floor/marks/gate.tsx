import type { LayoutSettings } from '@tagrange/contract';
import type { JSX } from 'preact';
import { type Box, boxAbout, LABEL_HEIGHT_PX } from '../tags/labels';
import { shortLabel, textWidth } from '../view/text';
import { gapBetween, middleOf, type Pixel, type View } from '../view/view';

export type Gate = Pick<LayoutSettings['gates'][number], 'name' | 'lineM'>;

/** The line's middle, and a step of one pixel across it from its left to its right. */
function frameOf(view: View, { lineM }: Gate): { middle: Pixel; across: Pixel } {
  const [from, to] = lineM.map(view.project);
  const length = gapBetween(from, to) || 1;
  return { middle: middleOf([from, to]), across: [(from[1] - to[1]) / length, (to[0] - from[0]) / length] };
}

/** Towards the line's first end, since trails pass through its middle. */
function gateLabelBox(view: View, gate: Gate): Box {
  const { middle, across } = frameOf(view, gate);
  const [x, y] = middleOf([middle, view.project(gate.lineM[0])]);
  const width = textWidth(shortLabel(gate.name));
  const at: Pixel = [x - across[0] * (8 + width / 2), y - across[1] * 14];
  return boxAbout(at, width, LABEL_HEIGHT_PX);
}

const MAX_LINE_BOXES = 60;

/** Its name, its arrow and its line, as boxes that labels keep clear of. */
export function gateBoxes(view: View, gate: Gate): Box[] {
  const [from, to] = gate.lineM.map(view.project);
  const steps = Math.min(MAX_LINE_BOXES, Math.ceil(gapBetween(from, to) / LABEL_HEIGHT_PX) || 1);
  const line = Array.from({ length: steps + 1 }, (_, step) =>
    boxAbout(from.map((px, axis) => px + ((to[axis] - px) * step) / steps) as Pixel, 4),
  );
  return [gateLabelBox(view, gate), boxAbout(middleOf([from, to]), 20), ...line];
}

/** The arrow points the way of a `left-to-right` crossing. */
export function GateLine({ view, gate, isChosen }: { view: View; gate: Gate; isChosen?: boolean }): JSX.Element {
  const [from, to] = gate.lineM.map(view.project);
  const { middle, across } = frameOf(view, gate);
  const box = gateLabelBox(view, gate);
  return (
    <g class={isChosen ? 'gate chosen' : 'gate'}>
      <path d={`M${from}L${to}`} />
      <path
        class="arrow"
        d="M1 -5L10 0L1 5Z"
        transform={`translate(${middle}) rotate(${(Math.atan2(across[1], across[0]) * 180) / Math.PI})`}
      />
      <text x={box.left} y={box.top + box.height / 2} dy="0.35em">
        {shortLabel(gate.name)}
      </text>
    </g>
  );
}
