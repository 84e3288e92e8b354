import type { AntennaSummary, NearbyTag, Place } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { homeOf, Room, useFixtures } from '../../../floor/room';
import { Floor, placeUnder } from '../../../floor/view/floor';
import { Handle } from '../../../floor/view/handle';
import { useCamera } from '../../../floor/view/use-camera';
import { middleOf, type Pixel, type View } from '../../../floor/view/view';
import { Card } from '../../../parts/card';
import { Notice, Problem } from '../../../parts/notice';
import { changeAntenna, isFixed, positionOf } from '../../../state/antenna';
import { isSilent } from '../../../state/health';
import { layout, type SiteAntenna } from '../../../state/layout';
import { news, status } from '../../../state/news';
import { linkTo } from '../../../state/route';
import { formatPlace } from '../../../state/units';
import { useLive } from '../../../state/use-live';
import { useStreamed } from '../../../state/use-streamed';
import { antennaName, portName } from '../../../words';
import { useDraft } from '../use-draft';
import { Workbench } from '../workbench';
import { AntennaFields } from './fields';

const AIM_PX = 52;
/** Only a tag within a hand's reach of an antenna is this loud. */
const HELD_DBM = -38;

interface Move {
  antenna: SiteAntenna;
  to: Pick<SiteAntenna, 'placeM' | 'directionDeg'>;
}

function store({ antenna, to: { placeM, directionDeg } }: Move): Promise<void> {
  return changeAntenna(antenna, placeM ? { positionM: positionOf(placeM, antenna.heightM) } : { directionDeg });
}

function bearingDeg([fromX, fromY]: Place, [toX, toY]: Place): number {
  return (Math.round((Math.atan2(toY - fromY, toX - fromX) * 180) / Math.PI) + 360) % 360;
}

/** Those in the layout, and those that a reader has reported. */
function useAllAntennas(): SiteAntenna[] {
  const heard = useLive<AntennaSummary[]>('antennas', [news.sightings.value]).data ?? [];
  const reported = status.value?.readers.flatMap(({ name, antennas }) =>
    antennas.map(({ port }) => ({ reader: name, antenna: port })),
  );
  const all = [...heard.map(({ reader, antenna }) => ({ reader, antenna })), ...(reported ?? []), ...layout().antennas];
  return [...new Map(all.map((antenna) => [portName(antenna), antenna])).values()].sort(
    (a, b) => a.reader.localeCompare(b.reader) || a.antenna - b.antenna,
  );
}

export function AntennasStep(): JSX.Element {
  const fixtures = useFixtures();
  const homeM = homeOf(fixtures);
  const steering = useCamera(homeM);
  const draft = useDraft(store);
  const antennas = useAllAntennas().map((antenna) =>
    draft.value && portName(draft.value.antenna) === portName(antenna) ? { ...antenna, ...draft.value.to } : antenna,
  );
  const [chosenName, choose] = useState<string>();
  const chosen = antennas.find((antenna) => portName(antenna) === chosenName);
  // A click places the chosen antenna, or else the next that has no place.
  const next = chosen && !chosen.placeM ? chosen : antennas.find(({ placeM }) => !placeM);
  const [loudest] = useStreamed<NearbyTag[]>('nearby', next ? {} : null) ?? [];

  function place(pixel: Pixel, view: View): void {
    choose(next && portName(next));
    if (next) void draft.save({ antenna: next, to: { placeM: placeUnder(view, pixel) } });
  }
  function handles(view: View, antenna: SiteAntenna): JSX.Element | null {
    const { placeM } = antenna;
    if (!placeM) return null;
    const [x, y] = view.project(placeM);
    const angle = ((antenna.directionDeg ?? bearingDeg(placeM, middleOf(homeM))) * Math.PI) / 180;
    const aim: Pixel = [x + AIM_PX * Math.cos(angle), y - AIM_PX * Math.sin(angle)];
    const moves = draft.handlers((toM: Place) => ({ antenna, to: { placeM: toM } }));
    const pick = (): void => choose(portName(antenna));
    return (
      <g key={portName(antenna)}>
        {antenna === chosen && !isFixed(antenna, 'directionDeg') && (
          <>
            <path class="sketch" d={`M${x + 13 * Math.cos(angle)} ${y - 13 * Math.sin(angle)}L${aim}`} />
            <Handle
              view={view}
              at={aim}
              label={`Aim ${antennaName(antenna)}`}
              {...draft.handlers((atM: Place) => ({ antenna, to: { directionDeg: bearingDeg(placeM, atM) } }))}
            />
          </>
        )}
        <Handle
          view={view}
          at={[x, y]}
          label={`Move ${antennaName(antenna)}`}
          onTap={pick}
          {...(isFixed(antenna, 'positionM') ? { onDrag: pick, onDrop: pick } : moves)}
        >
          <g />
        </Handle>
      </g>
    );
  }
  const map = (
    <Floor
      steering={steering}
      cursor={next && 'crosshair'}
      prompt={
        next ? `Click where ${antennaName(next)} hangs` : chosen && 'Drag the antenna to move it, or its dot to aim it'
      }
      onPick={place}
    >
      {(view) => (
        <Room view={view} fixtures={{ ...fixtures, antennas }} chosen={{ antenna: chosenName }}>
          {antennas.map((antenna) => handles(view, antenna))}
        </Room>
      )}
    </Floor>
  );
  return (
    <Workbench map={map}>
      <Card
        title="Place the antennas"
        hint="At least three, not in a line. If you do not know which port is which, hold a tag against an antenna."
      >
        {antennas.length === 0 && (
          <Notice tone="info">
            No antenna has been heard yet. <a href={linkTo('setup', { step: 'reader' })}>Connect a reader</a>, and put a
            tag in front of each antenna.
          </Notice>
        )}
        <Problem text={draft.problem} />
        <ul class="choices" aria-label="Antennas">
          {antennas.map((antenna) => (
            <li key={portName(antenna)}>
              <button
                type="button"
                aria-expanded={antenna === chosen}
                onClick={() => choose(antenna === chosen ? undefined : portName(antenna))}
              >
                <strong class="grow">{antennaName(antenna)}</strong>
                {next && loudest?.rssiDbm > HELD_DBM && portName(loudest) === portName(antenna) && (
                  <span class="pill info">Tag held here</span>
                )}
                {isSilent(antenna) && <span class="pill bad">Silent</span>}
                <span class="muted">{antenna.placeM ? formatPlace(antenna.placeM) : 'Not placed'}</span>
              </button>
              {antenna === chosen && <AntennaFields antenna={antenna} />}
            </li>
          ))}
        </ul>
      </Card>
    </Workbench>
  );
}
