import type { MapTag, Place, Spot, StoredRoom } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { homeOf, Room, useFixtures } from '../../../floor/room';
import { boxAbout } from '../../../floor/tags/labels';
import { useClusters, useMapTags } from '../../../floor/tags/use-map-tags';
import { Floor, placeUnder } from '../../../floor/view/floor';
import { useCamera } from '../../../floor/view/use-camera';
import type { Pixel } from '../../../floor/view/view';
import { news, status } from '../../../state/news';
import { typedLength } from '../../../state/units';
import { useLive } from '../../../state/use-live';
import { useRefit } from '../../../state/use-refit';
import { Workbench } from '../workbench';
import { Misplaced } from './misplaced';
import { SelfCalibration } from './self';
import { NewSpot, placeIn, Spots } from './spots';

const NO_TAGS: MapTag[] = [];

function SpotMark({ at, label }: { at: Pixel; label: string | number }): JSX.Element {
  return (
    <g class="spot" transform={`translate(${at})`}>
      <rect x={-8} y={-8} width={16} height={16} rx={3} transform="rotate(45)" />
      <text dy="0.35em" text-anchor="middle">
        {label}
      </text>
    </g>
  );
}

/** Undefined while a coordinate is missing or half typed. */
function typedPlace(texts: string[] | undefined): Place | undefined {
  try {
    return texts && placeIn(texts);
  } catch {
    return undefined;
  }
}

export function CalibrationStep(): JSX.Element {
  const fixtures = useFixtures();
  const steering = useCamera(homeOf(fixtures));
  const clusters = useClusters(useMapTags().data ?? NO_TAGS, steering.view?.pxPerM);
  const spots =
    useLive<Spot[]>('spots', [news.calibration.value, news.layout.value, status.value?.measuredScans]).data ?? [];
  const rooms = useLive<StoredRoom[]>('rooms', [news.calibration.value]).data ?? [];
  const refit = useRefit();
  // The place of the spot that is being added. The tag is kept for the next one.
  const [texts, setTexts] = useState<string[]>();
  const [epc, setEpc] = useState<string>();
  const newM = typedPlace(texts);
  const map = (
    <Floor
      steering={steering}
      cursor={texts && 'crosshair'}
      prompt={texts && !newM && 'Click where you will put the tag'}
      onPick={(pixel, view) => texts && setTexts(placeUnder(view, pixel).map(typedLength))}
    >
      {(view) => (
        <Room
          view={view}
          fixtures={fixtures}
          clusters={clusters}
          areTagsFaint={texts !== undefined}
          obstacles={spots.map(({ placeM }) => boxAbout(view.project(placeM), 22))}
        >
          <Misplaced view={view} room={rooms.find(({ inForce }) => inForce)} />
          {spots.map(({ id, placeM }, index) => (
            <SpotMark key={id} at={view.project(placeM)} label={index + 1} />
          ))}
          {newM && <SpotMark at={view.project(newM)} label="+" />}
        </Room>
      )}
    </Floor>
  );
  return (
    <Workbench map={map}>
      {texts ? (
        <NewSpot
          texts={texts}
          epc={epc}
          onTexts={setTexts}
          onTag={setEpc}
          onEnd={(isSaved) => {
            setTexts(undefined);
            if (isSaved) refit.start();
          }}
        />
      ) : (
        <>
          <SelfCalibration rooms={rooms} refit={refit} />
          <Spots spots={spots} onAdd={() => setTexts(['', ''])} onChange={refit.start} />
        </>
      )}
    </Workbench>
  );
}
