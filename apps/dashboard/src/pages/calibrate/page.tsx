import type { Antenna, AntennaSummary, MeasuredPoint, StoredCalibration } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { PageHead } from '../../parts/card';
import { ConnectReader } from '../../parts/connect-reader';
import { Waiting } from '../../parts/notice';
import { isRoutedAntenna, replaceRoute, route, withQuery } from '../../state/route';
import { useLive } from '../../state/use-live';
import { antennaName } from '../../words';
import { Measure } from './measure';
import { Points } from './points';
import { Result } from './result';
import { useRefit } from './use-refit';
import { Versions } from './versions';

function AntennaCalibration({ antenna }: { antenna: Antenna }): JSX.Element {
  const inForce = useLive<StoredCalibration[]>(withQuery('calibrations', { ...antenna, inForce: true }), 4000);
  const versions = useLive<StoredCalibration[]>(withQuery('calibrations', { ...antenna, limit: 6 }), 4000).data ?? [];
  const points = useLive<MeasuredPoint[]>(withQuery('points', { ...antenna }), 4000).data;
  const refit = useRefit(antenna);
  if (!inForce.data || !points) return <Waiting on={inForce} />;
  const calibration: StoredCalibration | undefined = inForce.data[0];
  const reports = calibration ? [...versions.slice(0, 1), calibration] : versions.slice(0, 1);
  return (
    <div class="columns wide-right">
      <Measure antenna={antenna} suggestionM={reports[0]?.nextDistanceM} isFitting={refit.busy} onSaved={refit.start} />
      <Result calibration={calibration} points={points} refit={refit} />
      {versions.length > 0 && <Versions versions={versions} />}
      {points.length > 0 && (
        <Points points={points} verdicts={reports.flatMap((report) => report.points)} onChange={refit.start} />
      )}
    </div>
  );
}

function choose({ reader, antenna }: Antenna): void {
  replaceRoute('calibrate', { reader, antenna, epc: route.value.query.get('epc') ?? undefined });
}

function Antennas({ antennas }: { antennas: AntennaSummary[] }): JSX.Element {
  const named = antennas.find(isRoutedAntenna);
  const chosen = named ?? antennas[0];
  // Kept in the address, so that a newly heard antenna cannot take over in the middle of a recording.
  useEffect(() => {
    if (!named && route.value.page === 'calibrate') choose(chosen);
  }, [named]);
  return (
    <>
      <PageHead title="Calibrate" hint="Show an antenna a tag at a few measured distances, and it learns the rest.">
        <label class="field inline">
          Antenna
          <select
            value={antennas.indexOf(chosen)}
            onChange={(event) => choose(antennas[event.currentTarget.selectedIndex])}
          >
            {antennas.map((each, position) => (
              <option key={antennaName(each)} value={position}>
                {antennaName(each)}
                {each.calibrationId === null ? ' (not calibrated)' : ''}
              </option>
            ))}
          </select>
        </label>
      </PageHead>
      <AntennaCalibration key={antennaName(chosen)} antenna={{ reader: chosen.reader, antenna: chosen.antenna }} />
    </>
  );
}

export function CalibratePage(): JSX.Element {
  const live = useLive<AntennaSummary[]>('antennas', 4000);
  if (!live.data) return <Waiting on={live} />;
  return live.data.length > 0 ? <Antennas antennas={live.data} /> : <ConnectReader />;
}
