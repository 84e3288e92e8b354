import type {
  Antenna,
  AntennaSummary,
  Coverage,
  Link,
  MeasuredPoint,
  Place,
  Refit,
  Spot,
  StoredCalibration,
} from '@tagrange/contract';
import type { Context } from '../context';
import { type AntennaScans, antennas, measuredScans } from './antennas';
import { points, remeasurePoint, removePoints } from './points';
import { coverage, finishRecording, finishSpot, type Recording } from './recording';
import type { RefitQueue, RefitRequest } from './refit-queue';
import { type Rooms, roomsOf } from './refit-room/rooms';
import { rollBack, useCalibration } from './rollback';
import { correctSpot, removeSpot, spots } from './spots';

/** What people measured, and the calibrations that are fitted to it. */
export interface Calibrating {
  /** Every antenna that was heard, calibrated or configured. */
  antennas(): Promise<AntennaSummary[]>;

  /** One entry for each antenna that has heard the tag since the recording began. */
  coverage(recording: Recording): Promise<Coverage[]>;
  /** Gives the recording's reads their distance. Throws UserError unless exactly one antenna has usable reads. */
  finishRecording(recording: Recording, distanceM: number): Promise<MeasuredPoint[]>;
  /** By antenna, then distance. */
  points(filter?: Partial<Link>): Promise<MeasuredPoint[]>;
  /** Returns the point as it was. Throws NotFoundError. */
  correctPoint(id: number, distanceM: number): Promise<MeasuredPoint>;
  /** The scan keeps its reads, and loses its distance. Returns the point as it was. Throws NotFoundError. */
  removePoint(id: number): Promise<MeasuredPoint>;
  /** Removes every point of one antenna, and returns them as they were. Throws NotFoundError if it has none. */
  removePoints(antenna: Antenna): Promise<MeasuredPoint[]>;

  /** Gives the recording's reads their place, at every antenna that heard the tag. Throws UserError if none did. */
  finishSpot(recording: Recording, placeM: Place): Promise<Spot>;
  /** Oldest first. */
  spots(filter?: { epc?: string }): Promise<Spot[]>;
  /** Throws NotFoundError. */
  correctSpot(id: number, placeM: Place): Promise<{ before: Spot; after: Spot }>;
  /** Its scans keep their reads, and lose their place. Returns the spot as it was. Throws NotFoundError. */
  removeSpot(id: number): Promise<Spot>;

  /** What a refit would be given, one antenna at a time: measured scans, and the newest of each reference tag. */
  measuredScans(filter?: Partial<Antenna>): AsyncIterable<AntennaScans>;

  /** Waits for any running refit, then fits. A failure is in the result, and is not thrown. */
  refit(request: RefitRequest): Promise<Refit>;
  /** Newest first. */
  calibrations(filter?: Partial<Antenna> & { inForce?: true; limit?: number }): Promise<StoredCalibration[]>;
  /** Puts any kept calibration in force. Throws NotFoundError. */
  useCalibration(id: number): Promise<StoredCalibration>;
  /** Goes back to the calibration that was in force before this one. Throws UserError if there is none. */
  rollBack(antenna: Antenna): Promise<StoredCalibration>;
  readonly rooms: Rooms;
}

export function calibratingOf(context: Context, refits: RefitQueue): Calibrating {
  return {
    antennas: () => antennas(context),
    coverage: (recording) => coverage(context, recording),
    finishRecording: (recording, distanceM) => finishRecording(context, recording, distanceM),
    points: (filter) => points(context, filter),
    correctPoint: (id, distanceM) => remeasurePoint(context, id, distanceM),
    removePoint: (id) => remeasurePoint(context, id, null),
    removePoints: (antenna) => removePoints(context, antenna),
    finishSpot: (recording, placeM) => finishSpot(context, recording, placeM),
    spots: (filter) => spots(context, filter),
    correctSpot: (id, placeM) => correctSpot(context, id, placeM),
    removeSpot: (id) => removeSpot(context, id),
    measuredScans: (filter) => measuredScans(context, filter),
    refit: (request) => refits.request(request),
    calibrations: (filter = {}) => context.store.calibrations.list(filter),
    useCalibration: (id) => useCalibration(context, id),
    rollBack: (antenna) => rollBack(context, antenna),
    rooms: roomsOf(context),
  };
}
