import { createHash } from 'node:crypto';
import { UserError } from '@tagrange/contract';
import { antennaKey } from '@tagrange/position';
import { antennaSettings, isIgnored, type Settings } from '@tagrange/settings';
import type { Context } from '../../context';
import { antennaFitSettings, storedFitSettings } from '../../fitting/fit-settings';
import { MAX_SCANS, type RoomPlan } from '../../fitting/room/plan';
import { catchUp } from '../../keeping-up/catch-up';
import { cutMeasured } from '../points';
import { placedAntennas } from './in-force';

/** The tags' newest stays take this share of those, and the rest is left for their past. */
const SHARE_FOR_NEWEST = 0.7;
const MAX_LISTED_TAGS = 20_000;
const MIN_ANTENNAS = 3;
/** Fewer points calibrate an antenna worse than the room's model does, which learns from them too. */
const MIN_OWN_POINTS = 3;

function whyNoSelfCalibration({ room }: Settings, antennas: number): string | null {
  if (!room.boundsM) return 'room.selfCalibrate needs room.boundsM: the corners of the floor that tags can be on.';
  if (antennas >= MIN_ANTENNAS) return null;
  return `room.selfCalibrate needs ${MIN_ANTENNAS} antennas that have a positionM, and the config has ${antennas}.`;
}

/** By a hash, since neighbouring EPCs tend to lie on one shelf. */
async function sampleTags({ store, settings }: Context): Promise<string[]> {
  const isReference = (epc: string): boolean => settings.room.referenceTags.some((tag) => tag.epc === epc);
  let left = SHARE_FOR_NEWEST * MAX_SCANS;
  return (await store.calibrations.rooms.tagsHeardTwice(MAX_LISTED_TAGS))
    .filter(({ epc }) => !isIgnored(settings, epc) && !isReference(epc))
    .map((tag) => ({ ...tag, hash: createHash('sha256').update(tag.epc).digest().readUInt32BE() }))
    .sort((a, b) => a.hash - b.hash)
    .filter(({ links }) => {
      left -= links;
      return left >= 0;
    })
    .map(({ epc }) => epc);
}

/** The antennas that have enough points, and a calibration in force that was fitted to points and not by the room. */
export async function antennasWithOwnCalibration({ store, settings }: Context): Promise<Set<string>> {
  const fromRooms = new Set((await store.calibrations.rooms.lineage()).flatMap(({ calibrationIds }) => calibrationIds));
  const own = (await store.calibrations.antennas()).filter(
    ({ reader, antenna, measuredScans, calibrationId }) =>
      calibrationId !== null &&
      !fromRooms.has(calibrationId) &&
      measuredScans + antennaSettings(settings, reader, antenna).referenceTags.length >= MIN_OWN_POINTS,
  );
  return new Set(own.map(antennaKey));
}

/** Null if the site has no spots and does not calibrate itself. Throws UserError if it cannot do what the settings ask. */
export async function planRoom(context: Context): Promise<RoomPlan | null> {
  const { store, settings } = context;
  const { boundsM, referenceTags, selfCalibrate: isWanted } = settings.room;
  await cutMeasured(context, {});
  const hasSpots = referenceTags.length > 0 || (await store.scans.placed({})).length > 0;
  if (!hasSpots && !isWanted) return null;
  const antennas = placedAntennas(settings);
  const hindrance = isWanted ? whyNoSelfCalibration(settings, antennas.length) : null;
  if (hindrance && !hasSpots) throw new UserError(hindrance);

  const selfCalibrate = isWanted && !hindrance;
  const epcs = selfCalibrate ? await sampleTags(context) : [];
  await catchUp(context, { epcs: [...epcs, ...referenceTags.map(({ epc }) => epc)] }, { fresh: true, cutOnly: true });
  const fitSettings = await storedFitSettings(store);
  const own = await antennasWithOwnCalibration(context);
  const receivers = antennas.map(({ reader, antenna }) => ({
    reader,
    antenna,
    settings: antennaFitSettings(fitSettings, { reader, antenna }),
    hasOwnCalibration: own.has(antennaKey({ reader, antenna })),
  }));
  const warnings = hindrance ? [hindrance] : [];
  return { antennas, receivers, boundsM, kinds: settings.kinds, referenceTags, selfCalibrate, epcs, warnings };
}
