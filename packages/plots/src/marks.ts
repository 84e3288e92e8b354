import type { Mark, Values } from './panel';
import type { Scale } from './scale';
import { element, INK, pixels } from './svg';

/** Okabe and Ito's colours, which stay apart under colour blindness. */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

export function heights(mark: Mark): Values[] {
  return 'y' in mark ? [mark.y] : [mark.low, mark.high];
}

export function drawMark(mark: Mark, toX: Scale['toPixel'], toY: Scale['toPixel']): string {
  const colour = colourOf(mark);
  const at = (values: Values, i: number): string => `${pixels(toX(mark.x[i]))} ${pixels(toY(values[i]))}`;
  const through = (values: Values, run: number[]): string => run.map((i) => at(values, i)).join('L');
  const runs = finiteRuns(mark);
  const stroke = { fill: 'none', stroke: colour, 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
  switch (mark.kind) {
    case 'points': {
      const dots = runs.flat().map((i) => `M${at(mark.y, i)}h0`);
      return path(dots, { ...stroke, 'stroke-width': 2 * (mark.radiusPx ?? 2.5), 'stroke-opacity': 0.8 });
    }
    case 'line': {
      const lines = runs.map((run) => `M${through(mark.y, run)}`);
      return path(lines, { ...stroke, 'stroke-width': 1.6, 'stroke-dasharray': mark.dashed ? '4 4' : 'none' });
    }
    case 'band': {
      const outlines = runs.map((run) => `M${through(mark.low, run)}L${through(mark.high, run.toReversed())}Z`);
      return path(outlines, { fill: colour, 'fill-opacity': 0.2 });
    }
    case 'errorBars': {
      const bars = runs.flat().map((i) => `M${at(mark.low, i)}L${at(mark.high, i)}`);
      return path(bars, { ...stroke, 'stroke-width': 1.2, 'stroke-opacity': 0.7 });
    }
  }
}

/** A small sample of the mark, for the legend. */
export function drawKey(mark: Mark, leftPx: number, middlePx: number): string {
  const x = mark.kind === 'line' || mark.kind === 'band' ? [0, 14] : [7];
  const sample = 'y' in mark ? { ...mark, x, y: [0, 0] } : { ...mark, x, low: [-5, -5], high: [5, 5] };
  return drawMark(
    sample,
    (value) => leftPx + value,
    (value) => middlePx + value,
  );
}

function path(pieces: string[], style: Record<string, string | number>): string {
  return element('path', { d: pieces.join(''), ...style });
}

function colourOf({ colour = 0 }: Mark): string {
  if (typeof colour === 'number') return PALETTE[colour % PALETTE.length];
  return colour === 'ink' ? INK : '#8793a1';
}

function finiteRuns(mark: Mark): number[][] {
  const columns = [mark.x, ...heights(mark)];
  const runs: number[][] = [[]];
  for (let i = 0; i < mark.x.length; i++) {
    if (columns.every((values) => Number.isFinite(values[i]))) runs[runs.length - 1].push(i);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}
