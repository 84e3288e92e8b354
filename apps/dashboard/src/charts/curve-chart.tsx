import type { CalibrationReport } from '@tagrange/contract';
import type { JSX } from 'preact';
import { formatLength, inUnit, unit } from '../state/units';
import { bandPath, Chart, linePath, spanOf } from './chart';
import { Legend } from './legend';

export function CurveChart({
  report: { curve, points, nextDistanceM, measuredRangeM },
}: {
  report: CalibrationReport;
}): JSX.Element {
  const measured = points.flatMap((point) =>
    point.slopeRadPerMhz === null ? [] : { ...point, slope: point.slopeRadPerMhz - (point.tagOffsetRadPerMhz ?? 0) },
  );
  const distancesM = [0, nextDistanceM, ...[...curve, ...measured].map((point) => point.distanceM)];
  const slopes = [...curve.flatMap((point) => point.intervalRadPerMhz), ...measured.map((point) => point.slope)];
  const hasPoints = measured.length > 0;
  const beyondM =
    hasPoints && measuredRangeM
      ? [
          [0, measuredRangeM[0]],
          [measuredRangeM[1], Math.max(...distancesM)],
        ]
      : [];
  return (
    <>
      <Chart
        summary={hasPoints ? `Calibration curve through ${measured.length} points` : 'Calibration curve'}
        height={260}
        x={{ title: `Distance (${unit.value})`, domain: spanOf(distancesM.map(inUnit), 1) }}
        y={{ title: 'Phase slope (rad/MHz)', domain: spanOf(slopes, 0.05) }}
      >
        {(x, y) => (
          <>
            {beyondM.map((spanM, side) => {
              const [left, right] = spanM.map((lengthM) => x(inUnit(lengthM)));
              return <path key={side} class="beyond" d={`M${left} 0H${right}v260H${left}Z`} />;
            })}
            <path
              class="band"
              d={bandPath(
                curve.map((p) => [x(inUnit(p.distanceM)), y(p.intervalRadPerMhz[0]), y(p.intervalRadPerMhz[1])]),
              )}
            />
            <path class="fit" d={linePath(curve.map((p) => [x(inUnit(p.distanceM)), y(p.slopeRadPerMhz)]))} />
            {hasPoints && <path class="marker" d={`M${x(inUnit(nextDistanceM))} 0v260`} />}
            {measured.map(({ epc, start, distanceM, slope, warning }) => (
              <circle
                key={epc + start}
                class={warning ? 'point doubted' : 'point'}
                cx={x(inUnit(distanceM))}
                cy={y(slope)}
                r={4.5}
              >
                <title>{warning ?? formatLength(distanceM)}</title>
              </circle>
            ))}
          </>
        )}
      </Chart>
      <Legend
        entries={{
          good: hasPoints && 'Measured',
          flipped: measured.some((point) => point.warning) && 'Needs a look',
          band: 'Curve, with its 95% band',
          beyond: beyondM.length > 0 && 'Extrapolated',
          marker: hasPoints && 'Measure next',
        }}
      />
    </>
  );
}
