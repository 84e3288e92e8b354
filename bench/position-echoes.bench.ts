/** Position error and coverage from simulated reads. `npm run bench -- position-echoes 10` runs ten rooms a row. */
import { CLUTTER } from '@tagrange/simulator';
import { echoRoomCases } from './position/echo-rooms';
import { report } from './position/report';
import type { Case } from './position/room';

const ROOMS = Number(process.argv[2] ?? 3);
const TAGS_A_ROOM = 40;

function rooms(clutter: number): Case[] {
  return Array.from({ length: ROOMS }, (_, i) => echoRoomCases(i + 1, clutter, TAGS_A_ROOM)).flat();
}

report({ 'Mild echoes': rooms(CLUTTER.mild), Office: rooms(CLUTTER.office), 'Metal laboratory': rooms(CLUTTER.lab) });
