import { type PlacedAntenna, ROOM_FORMAT, Room, type RoomModel } from '@tagrange/position';
import type { Settings } from '@tagrange/settings';
import type { Store } from '@tagrange/store';

const caches = new WeakMap<Store, { id: number; settings: Settings; room: Room | null }>();

export function placedAntennas({ readers }: Settings): PlacedAntenna[] {
  return readers.flatMap(({ name, antennas }) =>
    antennas.flatMap(({ port, positionM, directionDeg }) =>
      positionM ? { reader: name, antenna: port, positionM, directionDeg } : [],
    ),
  );
}

/** Null also if another release fitted it in a form that this one cannot use. */
export async function modelOf(store: Store, id: number | null): Promise<RoomModel | null> {
  const model = id === null ? null : ((await store.calibrations.rooms.load(id)) as RoomModel);
  return model?.format === ROOM_FORMAT ? model : null;
}

/** The room's model with its antennas where the settings put them. It stays the same object until either changes. */
export async function roomInForce({ store, settings }: { store: Store; settings: Settings }): Promise<Room | null> {
  const id = await store.calibrations.rooms.idInForce();
  if (id === null) return null;
  const known = caches.get(store);
  if (known?.id === id && known.settings === settings) return known.room;
  const model = await modelOf(store, id);
  const room = model && new Room(model, placedAntennas(settings));
  caches.set(store, { id, settings, room });
  return room;
}
