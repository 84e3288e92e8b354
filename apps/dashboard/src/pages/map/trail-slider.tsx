import type { Position, Trail, TrailPoint } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Pin } from '../../floor/tags/chosen-tag';
import type { View } from '../../floor/view/view';
import { amendRoute, route, withQuery } from '../../state/route';
import { useLive } from '../../state/use-live';
import { formatClock } from '../../words';
import { TrailLine } from './trail-line';

export const SPANS: [spanS: number, label: string][] = [
  [60, 'Last minute'],
  [600, 'Last 10 minutes'],
  [3600, 'Last hour'],
];

/** The chosen tag's trail, and the moment of it that is on show. */
export interface Replay {
  /** 0 while no trail is asked for. */
  spanS: number;
  points: TrailPoint[] | undefined;
  problem: string | undefined;
  /** Undefined at the newest point, where the map follows the tag. */
  atMs: number | undefined;
  seek(atMs: number | undefined): void;
  /** Where the tag was at that moment. */
  pin: Pin | undefined;
  draw(view: View): JSX.Element[];
}

export function useReplay(epc: string | undefined, position: Position | undefined): Replay {
  const spanS = (epc && SPANS.find(([each]) => each === Number(route.value.query.get('trail')))?.[0]) || 0;
  const [atMs, seek] = useState<number>();
  useEffect(() => seek(undefined), [epc, spanS]);
  const path = spanS ? withQuery(`tags/${encodeURIComponent(String(epc))}/trail`, { lastS: spanS }) : null;
  // A trail is worked out from the reads, so a long one is asked for less often, and none while it is being replayed.
  const live = useLive<Trail[]>(path, [atMs === undefined && position?.positionM?.join()], Math.max(2000, 5 * spanS));
  const trails = path && live.path === path ? live.data : undefined;
  const points = useMemo(() => trails?.flatMap((trail) => trail.points), [trails]);
  const isPast = ({ time }: TrailPoint): boolean => atMs === undefined || Date.parse(time) <= atMs;
  const then = atMs === undefined ? undefined : (points?.findLast(isPast) ?? points?.[0]);
  return {
    spanS,
    points,
    problem: live.error?.message,
    atMs,
    seek,
    pin: then && { placeM: then.positionM, label: formatClock(then.time) },
    draw(view): JSX.Element[] {
      const lines = (trails ?? []).flatMap((trail, run) => [
        <TrailLine key={`all ${run}`} view={view} points={trail.points} look="ahead" />,
        <TrailLine key={`past ${run}`} view={view} points={trail.points.filter(isPast)} look="behind" />,
      ]);
      if (!then) return lines;
      const [x, y] = view.project(then.positionM);
      return [<circle key="doubt" class="region" cx={x} cy={y} r={then.radius95M * view.pxPerM} />, ...lines];
    },
  };
}

export function TrailSlider({ replay: { spanS, points, problem, atMs, seek } }: { replay: Replay }): JSX.Element {
  const [fromMs, toMs] = [points?.[0], points?.at(-1)].map((point) => Date.parse(point?.time ?? ''));
  const steps = Math.ceil((toMs - fromMs) / 250);
  const shown = formatClock(new Date(atMs ?? (toMs || 0)).toISOString());
  return (
    <div class="replay">
      <select
        aria-label="Length of the trail"
        value={spanS}
        onChange={(event) => amendRoute({ trail: event.currentTarget.value })}
      >
        {SPANS.map(([each, label]) => (
          <option key={each} value={each}>
            {label}
          </option>
        ))}
      </select>
      {steps > 0 ? (
        <>
          <input
            type="range"
            aria-label="Time"
            aria-valuetext={shown}
            max={steps}
            value={atMs === undefined ? steps : (atMs - fromMs) / 250}
            onInput={({ currentTarget: { valueAsNumber } }) =>
              seek(valueAsNumber >= steps ? undefined : fromMs + 250 * valueAsNumber)
            }
          />
          <time>{shown}</time>
        </>
      ) : (
        <span class="muted">
          {problem ?? (points ? 'The tag has no trail in this time.' : 'Working out the trail…')}
        </span>
      )}
    </div>
  );
}
