import { nice, ticks } from 'd3-array';
import type { Axis, Values } from './panel';

const TICK_COUNT = 5;

export interface Scale {
  toPixel: (value: number) => number;
  ticks: { at: number; text: string }[];
}

export function scaleFor(axis: Axis, shown: Values[], fromPx: number, toPx: number): Scale {
  const [low, high] = axis.range ?? roundRange(shown);
  const round = ticks(low, high, TICK_COUNT).map((at) => ({ at, text: String(at).replace('-', '−') }));
  return { toPixel: (value) => fromPx + ((value - low) / (high - low)) * (toPx - fromPx), ticks: axis.ticks ?? round };
}

function roundRange(shown: Values[]): [number, number] {
  const finite = shown.flatMap((values) => Array.from(values)).filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  const low = finite.reduce((a, b) => Math.min(a, b));
  const high = finite.reduce((a, b) => Math.max(a, b));
  if (low < high) return nice(low, high, 2 * TICK_COUNT);
  const margin = Math.max(1, Math.abs(low) / 100);
  return [low - margin, high + margin];
}
