import type { Antenna } from '@tagrange/contract';
import type { Bounds, PlacedAntenna } from '@tagrange/position';
import type { AntennaSettings } from '@tagrange/ranging';
import type { Settings } from '@tagrange/settings';

/** Of unmeasured stays. Each takes some milliseconds to fit, and more would not make the model measurably better. */
export const MAX_SCANS = 2000;

/** All that the room's fit needs from the settings, as plain data. */
export interface RoomPlan {
  antennas: PlacedAntenna[];
  receivers: (Antenna & { settings: AntennaSettings; hasOwnCalibration: boolean })[];
  boundsM?: Bounds;
  kinds: Settings['kinds'];
  referenceTags: Settings['room']['referenceTags'];
  selfCalibrate: boolean;
  /** The tags whose unmeasured stays are learned from. */
  epcs: string[];
  warnings: string[];
}
