import { drawKey, drawMark, heights } from './marks';
import type { Mark, Panel } from './panel';
import { type Scale, scaleFor } from './scale';
import { element, INK, text } from './svg';

const MARGIN_PX = { left: 58, right: 18, top: 50, bottom: 46 };
const CHARACTER_PX = 6.2;

interface Layout {
  /** Default: two, or one for a single panel. */
  columns?: number;
  panelWidthPx?: number;
  panelHeightPx?: number;
}

/**
 * A grid of panels as an SVG document.
 *
 * ```ts
 * figure([{ x: { label: 'truth (m)' }, y: { label: 'estimate (m)' }, marks: [{ kind: 'points', x, y }] }]);
 * ```
 */
export function figure(panels: Panel[], layout: Layout = {}): string {
  const { columns = panels.length > 1 ? 2 : 1, panelWidthPx = 460, panelHeightPx = 340 } = layout;
  const width = columns * panelWidthPx;
  const height = Math.ceil(panels.length / columns) * panelHeightPx;
  const cells = panels.map((panel, i) => {
    const transform = `translate(${(i % columns) * panelWidthPx} ${Math.floor(i / columns) * panelHeightPx})`;
    return element('g', { transform }, drawPanel(panel, panelWidthPx, panelHeightPx));
  });
  const page = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}` };
  const font = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 12, fill: INK };
  const paper = element('rect', { width, height, fill: '#fff' });
  return `${element('svg', { ...page, ...font }, [paper, ...cells].join('\n'))}\n`;
}

function drawPanel(panel: Panel, cellWidth: number, cellHeight: number): string {
  const room = [cellWidth - MARGIN_PX.left - MARGIN_PX.right, cellHeight - MARGIN_PX.top - MARGIN_PX.bottom];
  const [width, height] = panel.square ? room.map(() => Math.min(...room)) : room;
  const across = panel.marks.map((mark) => mark.x);
  const x = scaleFor(panel.x, across, 0, width);
  const y = scaleFor(panel.y, panel.marks.flatMap(heights), height, 0);
  const marks = panel.marks.map((mark) => drawMark(mark, x.toPixel, y.toPixel));
  const parts = [
    text(panel.title ?? '', { y: -30, 'font-size': 14, 'font-weight': 'bold' }),
    drawLegend(panel.marks),
    drawGrid(x, y, width, height),
    // A nested svg clips its content.
    element('svg', { width, height }, marks.join('\n')),
    text(panel.x.label, { x: width / 2, y: height + 35, 'text-anchor': 'middle' }),
    text(panel.y.label, { transform: `translate(-43 ${height / 2}) rotate(-90)`, 'text-anchor': 'middle' }),
  ];
  return element('g', { transform: `translate(${MARGIN_PX.left} ${MARGIN_PX.top})` }, parts.join('\n'));
}

function drawGrid(x: Scale, y: Scale, width: number, height: number): string {
  const rule = { stroke: '#e6e9ed' };
  const upright = x.ticks.map((tick) => {
    const at = x.toPixel(tick.at);
    const label = text(tick.text, { x: at, y: height + 16, 'text-anchor': 'middle' });
    return element('line', { x1: at, x2: at, y2: height, ...rule }) + label;
  });
  const level = y.ticks.map((tick) => {
    const at = y.toPixel(tick.at);
    const label = text(tick.text, { x: -6, y: at + 4, 'text-anchor': 'end' });
    return element('line', { y1: at, y2: at, x2: width, ...rule }) + label;
  });
  return [...upright, ...level, element('rect', { width, height, fill: 'none', stroke: '#b6bec8' })].join('');
}

function drawLegend(marks: Mark[]): string {
  let left = 0;
  let drawn = '';
  for (const mark of marks) {
    if (mark.label === undefined) continue;
    drawn += drawKey(mark, left, -14) + text(mark.label, { x: left + 18, y: -10 });
    left += 28 + CHARACTER_PX * mark.label.length;
  }
  return drawn;
}
