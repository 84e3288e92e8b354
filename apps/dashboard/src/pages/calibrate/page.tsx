import type { Antenna, AntennaSummary, MeasuredPoint, StoredCalibration } from '@tagrange/contract';
import type { JSX } from 'preact';
import { PageHead } from '../../parts/card';
import { ConnectReader } from '../../parts/connect-reader';
import { Waiting } from '../../parts/notice';
import { replaceRoute, route, withQuery } from '../../state/route';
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

export function CalibratePage(): JSX.Element {
  const live = useLive<AntennaSummary[]>('antennas', 4000);
  const antennas = live.data;
  if (!antennas) return <Waiting on={live} />;
  if (antennas.length === 0) return <ConnectReader />;
  const { query } = route.value;
  const index = Math.max(
    0,
    antennas.findIndex(
      ({ reader, antenna }) => reader === query.get('reader') && String(antenna) === query.get('antenna'),
    ),
  );
  const { reader, antenna } = antennas[index];
  function choose(chosen: AntennaSummary): void {
    replaceRoute('calibrate', { reader: chosen.reader, antenna: chosen.antenna, epc: query.get('epc') ?? undefined });
  }
  return (
    <>
      <PageHead title="Calibrate" hint="Show an antenna a tag at a few measured distances, and it learns the rest.">
        <label class="field inline">
          Antenna
          <select
            value={index}
            onChange={(event) => choose((antennas as AntennaSummary[])[event.currentTarget.selectedIndex])}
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
      <AntennaCalibration key={antennaName(antennas[index])} antenna={{ reader, antenna }} />
    </>
  );
}
