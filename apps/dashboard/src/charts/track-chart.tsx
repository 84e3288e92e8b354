import type { Track, TrackPoint } from '@tagrange/contract';
import type { JSX } from 'preact';
import { inUnit, unit } from '../state/units';
import { bandPath, Chart, linePath, spanOf } from './chart';
import { Legend } from './legend';

interface Sample {
  atMs: number;
  value: number;
  interval: number[];
}

/** A line is broken between runs, and wherever the phase was lost. */
function stretchesOf(tracks: Track[], sampleOf: (point: TrackPoint) => Omit<Sample, 'atMs'> | null): Sample[][] {
  const stretches = new Map<string, Sample[]>();
  tracks.forEach(({ points }, run) => {
    for (const point of points) {
      const sample = sampleOf(point);
      const key = `${run} ${point.losses}`;
      if (!stretches.has(key)) stretches.set(key, []);
      if (sample) stretches.get(key)?.push({ ...sample, atMs: Date.parse(point.time) });
    }
  });
  return [...stretches.values()].filter((samples) => samples.length > 0);
}

/** Each sample's interval, cut to a few times the usual width, so that a moment of doubt does not flatten the plot. */
function valuesToShow(samples: Sample[]): number[] {
  const widths = samples.map(({ interval: [low, high] }) => high - low).sort((a, b) => a - b);
  const most = 2 * widths[Math.floor(widths.length / 2)];
  return samples.flatMap(({ value, interval: [low, high] }) => [
    Math.max(low, value - most),
    Math.min(high, value + most),
  ]);
}

/** Distance through time, or the change of distance where there is no calibration. */
export function TrackChart({ tracks }: { tracks: Track[] }): JSX.Element {
  const isRanged = tracks.some(({ points }) => points.some(({ distanceM }) => distanceM !== null));
  const stretches = stretchesOf(tracks, ({ distanceM, intervalM, displacementM }) => {
    const valueM = isRanged ? distanceM : displacementM;
    return valueM === null ? null : { value: inUnit(valueM), interval: (intervalM ?? [valueM, valueM]).map(inUnit) };
  });
  const samples = stretches.flat();
  if (samples.length < 2) return <p class="absent">This antenna has not followed the tag in the last minute.</p>;
  const title = isRanged ? 'Distance' : 'Change of distance';
  return (
    <>
      <Chart
        summary={`${title} through the last minute`}
        x={{
          title: 'Time',
          ticks: 'time',
          domain: spanOf(
            samples.map(({ atMs }) => atMs),
            10_000,
          ),
        }}
        y={{
          title: `${title} (${unit.value})`,
          domain: spanOf(valuesToShow(samples), inUnit(0.3)),
        }}
      >
        {(x, y) =>
          stretches.map((stretch) => (
            <g key={stretch[0].atMs}>
              <path
                class="band"
                d={bandPath(stretch.map(({ atMs, interval }) => [x(atMs), y(interval[0]), y(interval[1])]))}
              />
              <path class="fit" d={linePath(stretch.map(({ atMs, value }) => [x(atMs), y(value)]))} />
            </g>
          ))
        }
      </Chart>
      <Legend
        entries={{
          band: `${isRanged ? 'Track, with its 95% interval' : 'Track'}${stretches.length > 1 ? '. A break is where the phase was lost' : ''}`,
        }}
      />
    </>
  );
}
