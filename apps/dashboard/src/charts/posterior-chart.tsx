import type { Interval, Posterior } from '@tagrange/contract';
import type { JSX } from 'preact';
import { formatInterval, inUnit, unit } from '../state/units';
import { bandPath, Chart, linePath, spanOf } from './chart';
import { Legend } from './legend';

interface Props {
  posterior: Posterior;
  distanceM: number;
  intervalM: Interval;
}

export function PosteriorChart({ posterior: { startM, stepM, mass }, distanceM, intervalM }: Props): JSX.Element {
  const peak = Math.max(...mass);
  const cells = [0, ...mass, 0].map((share, index) => ({ atM: startM + (index - 1) * stepM, height: share / peak }));
  const inside = cells.filter(({ atM }) => atM >= intervalM[0] - stepM / 2 && atM <= intervalM[1] + stepM / 2);
  const visibleM = cells.filter(({ height }) => height > 0.002).map(({ atM }) => atM);
  const [lowM, highM] = spanOf([...visibleM, ...intervalM], Math.max(2 * (intervalM[1] - intervalM[0]), 4 * stepM));
  return (
    <>
      <Chart
        summary={`Probability of each distance: 95% lies within ${formatInterval(intervalM)}`}
        x={{ title: `Distance (${unit.value})`, domain: [inUnit(Math.max(0, lowM)), inUnit(highM)] }}
        y={{ title: 'Higher is likelier', domain: [0, 1.05], ticks: [] }}
      >
        {(x, y) => (
          <>
            <path class="band" d={bandPath(inside.map(({ atM, height }) => [x(inUnit(atM)), y(0), y(height)]))} />
            <path class="fit" d={linePath(cells.map(({ atM, height }) => [x(inUnit(atM)), y(height)]))} />
            <path class="marker" d={`M${x(inUnit(distanceM))} ${y(0)}V${y(1.05)}`} />
          </>
        )}
      </Chart>
      <Legend entries={{ marker: 'Best estimate', area: '95% interval' }} />
    </>
  );
}
