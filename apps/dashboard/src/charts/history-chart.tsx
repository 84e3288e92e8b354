import type { Estimate } from '@tagrange/contract';
import type { JSX } from 'preact';
import { inUnit, unit } from '../state/units';
import { Chart, dotsPath, spanOf } from './chart';
import { Legend } from './legend';

const MIN_BAR_PX = 5;

export function HistoryChart({ history }: { history: Estimate[] }): JSX.Element {
  const scans = history.map((scan) => ({ ...scan, fromMs: Date.parse(scan.start), toMs: Date.parse(scan.end) }));
  const ranged = scans.flatMap(({ distanceM, intervalM, fromMs, toMs }) =>
    distanceM === null || intervalM === null
      ? []
      : { distance: inUnit(distanceM), interval: intervalM.map(inUnit), fromMs, toMs },
  );
  const refused = scans.filter((scan) => scan.distanceM === null);
  if (ranged.length === 0)
    return <p class="absent">No scan has given a distance yet. Calibration scans are not shown here.</p>;
  return (
    <>
      <Chart
        summary={`Distance over time, ${scans.length} scans`}
        x={{
          title: 'Time',
          ticks: 'time',
          domain: spanOf(
            scans.flatMap((scan) => [scan.fromMs, scan.toMs]),
            60_000,
          ),
        }}
        y={{
          title: `Distance (${unit.value})`,
          domain: [0, 1.1 * Math.max(...ranged.map((scan) => scan.interval[1]))],
        }}
      >
        {(x, y) => (
          <>
            {ranged.map(({ distance, interval: [low, high], fromMs, toMs }) => {
              const width = Math.max(MIN_BAR_PX, x(toMs) - x(fromMs) - 1);
              const left = x((fromMs + toMs) / 2) - width / 2;
              return (
                <g key={fromMs}>
                  <rect class="band" x={left} width={width} y={y(high)} height={y(low) - y(high)} rx={2} />
                  <path class="fit" d={`M${left} ${y(distance)}h${width}`} />
                </g>
              );
            })}
            <path
              class="dots flipped"
              d={dotsPath(refused.map((scan) => [x((scan.fromMs + scan.toMs) / 2), y(0) - 5]))}
            />
          </>
        )}
      </Chart>
      <Legend entries={{ band: 'A scan’s distance and 95% interval', flipped: refused.length > 0 && 'No distance' }} />
    </>
  );
}
