import type { ScanPlot } from '@tagrange/contract';
import type { JSX } from 'preact';
import { Chart, dotsPath, spanOf } from './chart';
import { frequencyAxis } from './phase-chart';

export function RssiChart({ plot }: { plot: ScanPlot }): JSX.Element {
  const reads = plot.reads.flatMap(({ frequencyMhz, rssiDbm }) => (rssiDbm === null ? [] : { frequencyMhz, rssiDbm }));
  if (reads.length === 0) return <p class="absent">The reader sent no signal strength for this scan.</p>;
  return (
    <Chart
      summary={`Signal strength against frequency, ${reads.length} reads`}
      x={frequencyAxis(plot)}
      y={{
        title: 'RSSI (dBm)',
        domain: spanOf(
          reads.map((read) => read.rssiDbm),
          10,
        ),
      }}
    >
      {(x, y) => <path class="dots good" d={dotsPath(reads.map((read) => [x(read.frequencyMhz), y(read.rssiDbm)]))} />}
    </Chart>
  );
}
