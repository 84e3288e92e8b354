import type { Interval } from '@tagrange/contract';
import { scaleLinear, scaleTime } from 'd3-scale';
import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { useSize } from '../state/use-size';

export type Scale = (value: number) => number;

export interface Axis {
  title: string;
  domain: Interval;
  /** Round numbers unless set. */
  ticks?: 'time' | [value: number, label: string][];
}

interface ChartProps {
  /** What a screen reader says in place of the picture. */
  summary: string;
  x: Axis;
  y: Axis;
  height?: number;
  children: (x: Scale, y: Scale) => ComponentChildren;
}

/** The smallest interval that holds the values, with a margin, and never narrower than `minSpan`. */
export function spanOf(values: number[], minSpan: number): Interval {
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  const margin = Math.max((high - low) * 0.04, (minSpan - (high - low)) / 2);
  return [low - margin, high + margin];
}

export function linePath(points: [number, number][]): string {
  return points.map(([x, y], index) => `${index ? 'L' : 'M'}${x.toFixed(1)} ${y.toFixed(1)}`).join('');
}

export function bandPath(points: [x: number, low: number, high: number][]): string {
  const lower = points.map(([x, low]): [number, number] => [x, low]);
  const upper = points.map(([x, , high]): [number, number] => [x, high]);
  return points.length ? `${linePath([...lower, ...upper.reverse()])}Z` : '';
}

/** Many dots as one path: each is a line of no length with a round cap. */
export function dotsPath(points: [number, number][]): string {
  return points.map(([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}h0`).join('');
}

function timeTicks([fromMs, toMs]: Interval, count: number): [number, string][] {
  const spanS = (toMs - fromMs) / 1000;
  const clock = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;
  const style: Intl.DateTimeFormatOptions =
    spanS > 4 * 86_400
      ? { month: 'short', day: 'numeric' }
      : { ...clock, second: spanS < 60 * count ? '2-digit' : undefined };
  if (spanS > 43_200 && spanS <= 4 * 86_400) style.weekday = 'short';
  const times = scaleTime([fromMs, toMs], [0, 1]).ticks(count);
  return times.map((time) => [time.getTime(), time.toLocaleString(undefined, style)]);
}

function ticksOf({ domain, ticks }: Axis, count: number): [number, string][] {
  if (ticks === 'time') return timeTicks(domain, count);
  const scale = scaleLinear(domain, [0, 1]);
  return ticks ?? scale.ticks(count).map((value) => [value, scale.tickFormat(count)(value)]);
}

export function Chart({ summary, x, y, height = 240, children }: ChartProps): JSX.Element {
  const { ref, width } = useSize<HTMLDivElement>();
  const clipId = useId();
  const yTicks = ticksOf(y, Math.floor(height / 55));
  const left = yTicks.length ? 12 + 7 * Math.max(...yTicks.map(([, label]) => label.length)) : 10;
  const [right, top, bottom] = [width - 12, 28, height - 40];
  const toX = scaleLinear(x.domain, [left, right]);
  const toY = scaleLinear(y.domain, [bottom, top]);
  return (
    <div class="chart" ref={ref} style={{ height }}>
      {width > 60 && (
        <svg width={width} height={height} role="img" aria-label={summary}>
          <clipPath id={clipId}>
            <rect x={left} y={top} width={right - left} height={bottom - top} />
          </clipPath>
          {yTicks.map(([value, label]) => (
            <g key={value} transform={`translate(0 ${Math.round(toY(value)) + 0.5})`}>
              <line class="grid" x1={left} x2={right} />
              <text x={left - 8} dy="0.32em" text-anchor="end">
                {label}
              </text>
            </g>
          ))}
          {ticksOf(x, Math.max(2, Math.floor(width / (x.ticks ? 120 : 80)))).map(([value, label]) => (
            <g key={value} transform={`translate(${toX(value)} ${bottom})`}>
              <line class="axis" y2={4} />
              <text y={18} text-anchor={toX(value) > width - 3.5 * label.length ? 'end' : 'middle'}>
                {label}
              </text>
            </g>
          ))}
          <line class="axis" x1={left} x2={right} y1={bottom + 0.5} y2={bottom + 0.5} />
          <text class="axis-title" y={12}>
            {y.title}
          </text>
          <text class="axis-title" x={right} y={height - 3} text-anchor="end">
            {x.title}
          </text>
          <g clip-path={`url(#${clipId})`}>{children(toX, toY)}</g>
        </svg>
      )}
    </div>
  );
}
