import type {
  Antenna,
  AntennaHealth,
  AntennaSummary,
  RefitOutcome,
  Status,
  StoredCalibration,
} from '@tagrange/contract';
import type { JSX } from 'preact';
import { Card } from '../../parts/card';
import { news } from '../../state/news';
import { linkTo } from '../../state/route';
import { formatLength, inUnitText } from '../../state/units';
import { useLive } from '../../state/use-live';
import { antennaName, formatAge, portName } from '../../words';
import { isOfRoom } from '../calibrate/of-room';

const STATES: Record<AntennaHealth['state'], [label: string, tone: string]> = {
  up: ['Working', 'good'],
  silent: ['Silent', 'bad'],
  unplugged: ['Unplugged', 'bad'],
  idle: ['Not live', ''],
};

interface Props {
  antenna: Antenna;
  health: AntennaHealth | undefined;
  inForce: StoredCalibration | undefined;
  /** If the last refit included this antenna. */
  outcome: RefitOutcome | undefined;
}

function calibrationText(inForce: StoredCalibration | undefined): string {
  if (!inForce) return 'Not calibrated';
  const maeM = inForce.validation?.maeM ?? null;
  return `Refitted ${isOfRoom(inForce) ? 'with the room ' : ''}${formatAge(inForce.fittedAt)}${maeM === null ? '' : ` · error ${formatLength(maeM)}`}`;
}

function Row({ antenna, health, inForce, outcome }: Props): JSX.Element {
  const [label, tone] = STATES[health?.state ?? 'idle'];
  const refusal =
    outcome?.reason &&
    `The last refit ${outcome.outcome === 'failed' ? 'failed' : 'was not put in force'}. ${outcome.reason}`;
  return (
    <li>
      <div class="spaced">
        <span class="grow">
          <a href={linkTo('calibrate', { reader: antenna.reader, antenna: antenna.antenna })}>{antennaName(antenna)}</a>
          <small class="muted">{calibrationText(inForce)}</small>
        </span>
        <span class={`pill ${tone}`}>{label}</span>
      </div>
      {health?.reason && <small class="bad">{health.reason}</small>}
      {[refusal, ...((outcome ?? inForce)?.warnings ?? [])].map(
        (text) =>
          text && (
            <small key={text} class="warn">
              {inUnitText(text)}
            </small>
          ),
      )}
    </li>
  );
}

/** Every antenna with its own last refit, which need not be the site's last. */
export function Antennas({ status }: { status: Status }): JSX.Element | null {
  const ports = status.readers.flatMap(({ name, antennas }) =>
    antennas.map((health) => ({ reader: name, antenna: health.port, health })),
  );
  const known = useLive<AntennaSummary[]>('antennas', [news.layout.value, ports.length]).data ?? [];
  const calibrations =
    useLive<StoredCalibration[]>('calibrations?inForce=true&limit=1000', [news.calibration.value]).data ?? [];
  const names = new Map([...known, ...ports].map((antenna) => [portName(antenna), antenna]));
  if (names.size === 0) return null;
  return (
    <Card title="Antennas">
      <ul class="rows">
        {[...names].map(([name, antenna]) => {
          const isIt = (each: Antenna): boolean => portName(each) === name;
          return (
            <Row
              key={name}
              antenna={antenna}
              health={ports.find(isIt)?.health}
              inForce={calibrations.find(isIt)}
              outcome={status.lastRefit?.antennas.find(isIt)}
            />
          );
        })}
      </ul>
    </Card>
  );
}
