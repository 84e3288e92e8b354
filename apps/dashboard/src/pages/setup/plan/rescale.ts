import type { LayoutChange, Place } from '@tagrange/contract';
import type { Extent } from '../../../floor/view/view';
import { isFixed, positionOf } from '../../../state/antenna';
import { isInConfig, layout } from '../../../state/layout';

/**
 * The change that makes the plan `factor` times as large, about its lower left corner. With `takesAll`, whatever
 * was drawn on the plan goes with it, except what the config file sets.
 */
export function rescaled(cornersM: Extent, factor: number, takesAll: boolean): LayoutChange {
  const { settings, antennas } = layout();
  const [anchorM] = cornersM;
  const scale = (placeM: Place): Place =>
    placeM.map((lengthM, axis) => Number((anchorM[axis] + factor * (lengthM - anchorM[axis])).toFixed(3))) as Place;
  const floorPlanBoundsM = cornersM.map(scale);
  const { boundsM } = settings.room;
  if (!takesAll) return { room: boundsM ? { floorPlanBoundsM } : { floorPlanBoundsM, boundsM: floorPlanBoundsM } };
  return {
    room: { floorPlanBoundsM, ...(!isInConfig('room', 'boundsM') && { boundsM: (boundsM ?? cornersM).map(scale) }) },
    zones: settings.zones
      .filter(({ name }) => !isInConfig('zones', name))
      .map(({ name, polygonM }) => ({ name, polygonM: polygonM.map(scale) })),
    gates: settings.gates
      .filter(({ name }) => !isInConfig('gates', name))
      .map(({ name, lineM }) => ({ name, lineM: lineM.map(scale) })),
    readers: settings.readers.flatMap(({ name }) => {
      const moved = antennas.flatMap(({ reader, antenna: port, placeM, heightM }) =>
        reader === name && placeM && !isFixed({ reader, antenna: port }, 'positionM')
          ? { port, positionM: positionOf(scale(placeM), heightM) }
          : [],
      );
      return moved.length > 0 ? { name, antennas: moved } : [];
    }),
  };
}
