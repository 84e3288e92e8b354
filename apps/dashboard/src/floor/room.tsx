import type { MapTag, Place } from '@tagrange/contract';
import type { ComponentChildren, JSX } from 'preact';
import { layout, type SiteAntenna } from '../state/layout';
import { portName } from '../words';
import { AntennaMark, antennaLooks } from './marks/antenna';
import { type Gate, GateLine, gateBoxes } from './marks/gate';
import { Ground, type Picture } from './marks/ground';
import { useFloorPlan } from './marks/use-floor-plan';
import { type Zone, ZoneName, ZoneShape, zoneLabelBox } from './marks/zone';
import { type Cluster, FEW_TAGS } from './tags/clusters';
import type { Box } from './tags/labels';
import { TagCanvas } from './tags/tag-canvas';
import { Layer } from './view/floor';
import { type Extent, extentOf, type View } from './view/view';

const LEAST_SPAN_M = 4;

/** All that stands still on the map. An editor passes a copy with its unsaved change. */
export interface Fixtures {
  boundsM: Extent | undefined;
  picture: Picture | undefined;
  antennas: SiteAntenna[];
  zones: Zone[];
  gates: Gate[];
}

export function useFixtures(): Fixtures {
  const { antennas, settings } = layout();
  const { room, zones, gates } = settings;
  return { boundsM: room.boundsM, picture: useFloorPlan().picture, antennas, zones, gates };
}

/** Without walls, the map grows by whole metres to take in the tags, so that it does not quiver. */
export function homeOf({ boundsM, antennas, zones, gates }: Fixtures, tagsM: Place[] = []): Extent {
  const fixedM = [
    ...antennas.flatMap(({ placeM }) => (placeM ? [placeM] : [])),
    ...zones.flatMap(({ polygonM }) => polygonM),
    ...gates.flatMap(({ lineM }) => lineM),
  ];
  if (boundsM) return extentOf([...boundsM, ...fixedM]);
  const [lowM, highM] = extentOf(fixedM.length + tagsM.length > 0 ? [...fixedM, ...tagsM] : [[2, 2]]);
  const spare = (axis: number): number => Math.max(0, LEAST_SPAN_M - (highM[axis] - lowM[axis])) / 2;
  return [
    lowM.map((lengthM, axis) => Math.floor(lengthM - spare(axis))) as Place,
    highM.map((lengthM, axis) => Math.ceil(lengthM + spare(axis))) as Place,
  ];
}

interface Props {
  view: View;
  fixtures: Fixtures;
  /** The name of a zone or gate, or an antenna's `portName`. */
  chosen?: { zone?: string; gate?: string; antenna?: string };
  clusters?: Cluster<MapTag>[];
  areTagsFaint?: boolean;
  /** What the children draw that labels must not cover. */
  obstacles?: Box[];
  /** Drawn beneath the tags. */
  under?: ComponentChildren;
  children?: ComponentChildren;
}

/** The room with its tags, in layers. The children are drawn on top. */
export function Room(props: Props): JSX.Element {
  const { view, fixtures, chosen, clusters, areTagsFaint, obstacles = [], under, children } = props;
  const { boundsM, picture, zones, gates } = fixtures;
  const antennas = antennaLooks(view, fixtures.antennas);
  const taken = [
    ...obstacles,
    ...antennas.flatMap(({ box, captionBox }) => [box, captionBox]),
    ...gates.flatMap((gate) => gateBoxes(view, gate)),
  ];
  const names = zones.flatMap((zone) => {
    const box = zoneLabelBox(view, zone, taken);
    if (!box) return [];
    taken.push(box);
    return <ZoneName key={zone.name} zone={zone} box={box} />;
  });
  const signs = [
    ...gates.map((gate) => (
      <GateLine key={`gate/${gate.name}`} view={view} gate={gate} isChosen={gate.name === chosen?.gate} />
    )),
    ...names,
  ];
  // A name would hide a dot, and a carpet of clusters would hide the name.
  const isCrowded = (clusters ?? []).reduce((sum, { members }) => sum + members.length, 0) > FEW_TAGS;
  return (
    <>
      <Layer>
        <Ground view={view} boundsM={boundsM} picture={picture} />
        {zones.map((zone) => (
          <ZoneShape key={zone.name} view={view} zone={zone} isChosen={zone.name === chosen?.zone} />
        ))}
        {!isCrowded && signs}
        {under}
      </Layer>
      {clusters && <TagCanvas view={view} clusters={clusters} obstacles={taken} isFaint={areTagsFaint} />}
      <Layer>
        {isCrowded && signs}
        {antennas.map((look) => (
          <AntennaMark key={portName(look.antenna)} look={look} isChosen={portName(look.antenna) === chosen?.antenna} />
        ))}
        {children}
      </Layer>
    </>
  );
}
