import type { Antenna, AntennaSummary, MeasuredPoint, StoredCalibration } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { PageHead } from '../../parts/card';
import { NothingYet } from '../../parts/nothing-yet';
import { Waiting } from '../../parts/notice';
import { canEdit } from '../../state/layout';
import { news, status } from '../../state/news';
import { isRoutedAntenna, linkTo, replaceRoute, route, withQuery } from '../../state/route';
import { useLive } from '../../state/use-live';
import { useRefit } from '../../state/use-refit';
import { antennaName, portName } from '../../words';
import { Measure } from './measure';
import { isOfRoom } from './of-room';
import { Points } from './points';
import { Reach } from './reach';
import { Result } from './result';
import { Versions } from './versions';

function AntennaCalibration({ antenna }: { antenna: Antenna }): JSX.Element {
  const causes = [news.calibration.value, status.value?.measuredScans];
  const inForce = useLive<StoredCalibration[]>(withQuery('calibrations', { ...antenna, inForce: true }), causes);
  const versions = useLive<StoredCalibration[]>(withQuery('calibrations', { ...antenna, limit: 6 }), causes).data ?? [];
  const points = useLive<MeasuredPoint[]>(withQuery('points', { ...antenna }), causes).data;
  const refit = useRefit(antenna);
  if (!inForce.data || !points) return <Waiting on={inForce} />;
  const calibration: StoredCalibration | undefined = inForce.data[0];
  const reports = calibration ? [...versions.slice(0, 1), calibration] : versions.slice(0, 1);
  return (
    <div class={canEdit() ? 'columns wide-right' : 'stack'}>
      {canEdit() && (
        <div class="stack">
          <Measure
            antenna={antenna}
            suggestionM={reports.find((report) => !isOfRoom(report))?.nextDistanceM}
            isFitting={refit.busy}
            onSaved={refit.start}
          />
          <Reach antenna={antenna} assumedM={reports[0]?.reachM} onSaved={() => points.length > 0 && refit.start()} />
        </div>
      )}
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
      <PageHead
        title="Calibrate"
        hint={
          <>
            Show an antenna a tag at a few measured distances, and it learns the rest.{' '}
            {canEdit() && antennas.length >= 3 && (
              <a href={linkTo('setup', { step: 'calibration' })}>Or calibrate the whole room at once.</a>
            )}
          </>
        }
      >
        <label class="field inline">
          Antenna
          <select
            value={antennas.indexOf(chosen)}
            onChange={(event) => choose(antennas[event.currentTarget.selectedIndex])}
          >
            {antennas.map((each, position) => (
              <option key={portName(each)} value={position}>
                {antennaName(each)}
                {each.calibrationId === null ? ' (not calibrated)' : ''}
              </option>
            ))}
          </select>
        </label>
      </PageHead>
      <AntennaCalibration key={portName(chosen)} antenna={{ reader: chosen.reader, antenna: chosen.antenna }} />
    </>
  );
}

export function CalibratePage(): JSX.Element {
  const live = useLive<AntennaSummary[]>('antennas', [
    news.sightings.value,
    news.calibration.value,
    news.layout.value,
    status.value?.tags,
  ]);
  if (!live.data) return <Waiting on={live} />;
  return live.data.length > 0 ? <Antennas antennas={live.data} /> : <NothingYet />;
}
