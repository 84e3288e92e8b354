import type { Estimate, Link, Posterior, ScanPlot, Track } from '@tagrange/contract';
import type { JSX } from 'preact';
import { HistoryChart } from '../../charts/history-chart';
import { PhaseChart } from '../../charts/phase-chart';
import { PosteriorChart } from '../../charts/posterior-chart';
import { RssiChart } from '../../charts/rssi-chart';
import { TrackChart } from '../../charts/track-chart';
import { Card } from '../../parts/card';
import { Waiting } from '../../parts/notice';
import { withQuery } from '../../state/route';
import { useLive } from '../../state/use-live';
import { countOf } from '../../words';

const HISTORY_SCANS = 100;

const PASSAGES = {
  stayed: 'The tag stayed where it was.',
  approached: 'The tag came closer.',
  passed: 'The tag passed by.',
  'went-away': 'The tag went away.',
};

interface Scan {
  estimate: Estimate;
  plot: ScanPlot;
  posterior: Posterior | null;
}

function Likelihood({ scan: { posterior, estimate } }: { scan: Scan }): JSX.Element {
  const { distanceM, intervalM } = estimate;
  if (!posterior || distanceM === null || !intervalM) return <p class="absent">This scan gave no distance.</p>;
  return <PosteriorChart posterior={posterior} distanceM={distanceM} intervalM={intervalM} />;
}

interface Props {
  link: Link;
  /** Counts the tag's new estimates. */
  changes: number;
  isMoving: boolean;
}

export function Plots({ link: { epc, reader, antenna }, changes, isMoving }: Props): JSX.Element {
  const live = useLive<Scan>(withQuery(`tags/${epc}/scan`, { reader, antenna }), [changes], 2000);
  const history = useLive<Estimate[]>(
    withQuery(`tags/${epc}/history`, { reader, antenna, fromNewest: true, limit: HISTORY_SCANS }),
    [changes],
    5000,
  );
  const tracks = useLive<Track[]>(withQuery(`tags/${epc}/track`, { reader, antenna, lastS: 60 }), [changes], 2000);
  const passage = tracks.data?.at(-1)?.passage;
  const scan = live.data;
  const size = scan ? `${countOf(scan.estimate.reads, 'read')} on ${countOf(scan.estimate.channels, 'channel')}. ` : '';
  const hasMoved = isMoving || (passage ?? 'stayed') !== 'stayed';
  const track = (
    <div class="across" key="track">
      <Card title="Track" hint={`The last minute, followed read by read. ${passage ? PASSAGES[passage] : ''}`}>
        {tracks.data ? <TrackChart tracks={tracks.data} /> : <Waiting on={tracks} />}
      </Card>
    </div>
  );
  return (
    <div class="columns plots">
      {hasMoved && track}
      <Card title="Distance" hint="How likely each distance is, given the newest scan.">
        {scan ? <Likelihood scan={scan} /> : <Waiting on={live} />}
      </Card>
      <Card
        title="History"
        hint={`Each scan’s own estimate${(history.total ?? 0) > HISTORY_SCANS ? `, for the last ${HISTORY_SCANS}` : ''}.`}
      >
        {history.data ? <HistoryChart history={history.data} /> : <Waiting on={history} />}
      </Card>
      <Card title="Phase" hint={`${size}Steeper means farther.`}>
        {scan ? <PhaseChart plot={scan.plot} /> : <Waiting on={live} />}
      </Card>
      <Card title="Signal strength" hint="Deep ripples mean strong echoes from walls or metal.">
        {scan ? <RssiChart plot={scan.plot} /> : <Waiting on={live} />}
      </Card>
      {hasMoved || track}
    </div>
  );
}
