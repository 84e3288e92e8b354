import type { ScanPlot } from '@tagrange/contract';
import type { JSX } from 'preact';
import { type Axis, bandPath, Chart, dotsPath, linePath, spanOf } from './chart';
import { Legend } from './legend';

const TURN = 2 * Math.PI;
const MAX_TURNS = 200;
const PHASE_AXIS: Axis = {
  title: 'Phase',
  domain: [0, TURN],
  ticks: [0, 90, 180, 270, 360].map((degrees) => [(degrees / 360) * TURN, `${degrees}°`]),
};

export function frequencyAxis({ reads }: ScanPlot): Axis {
  return {
    title: 'Frequency (MHz)',
    domain: spanOf(
      reads.map((read) => read.frequencyMhz),
      1,
    ),
  };
}

/** The fit is unwrapped, so it is drawn once for each turn that it passes through, and clipped. */
function turnsOf({ fit }: ScanPlot): number[] {
  if (fit.length === 0) return [];
  const [low, high] = spanOf(
    fit.flatMap((point) => point.intervalRad),
    0,
  ).map((rad) => Math.floor(rad / TURN));
  return Array.from({ length: Math.min(high - low + 1, MAX_TURNS) }, (_, index) => (low + index) * TURN);
}

export function PhaseChart({ plot }: { plot: ScanPlot }): JSX.Element {
  const reads = plot.reads.filter((read) => read.phaseRad !== null);
  if (reads.length === 0) return <p class="absent">The reader sent no phase for this scan.</p>;
  const has = (kind: string): boolean => reads.some((read) => read.kind === kind);
  return (
    <>
      <Chart summary={`Phase against frequency, ${reads.length} reads`} x={frequencyAxis(plot)} y={PHASE_AXIS}>
        {(x, y) => (
          <>
            {['outlier', 'flipped', 'good'].map((kind) => (
              <path
                key={kind}
                class={`dots ${kind}`}
                d={dotsPath(
                  reads
                    .filter((read) => read.kind === kind)
                    .map((read) => [x(read.frequencyMhz), y(read.phaseRad ?? 0)]),
                )}
              />
            ))}
            {turnsOf(plot).map((shift) => (
              <g key={shift} transform={`translate(0 ${y(0) - y(shift)})`}>
                <path
                  class="band"
                  d={bandPath(plot.fit.map((p) => [x(p.frequencyMhz), y(p.intervalRad[0]), y(p.intervalRad[1])]))}
                />
                <path class="fit" d={linePath(plot.fit.map((p) => [x(p.frequencyMhz), y(p.phaseRad)]))} />
              </g>
            ))}
          </>
        )}
      </Chart>
      <Legend
        entries={{
          good: 'Read',
          flipped: has('flipped') && 'Half a turn off, corrected',
          outlier: has('outlier') && 'Ignored',
          band: plot.fit.length > 0 && 'Fit, with its 95% band',
        }}
      />
    </>
  );
}
