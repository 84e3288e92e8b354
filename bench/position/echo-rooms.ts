import type { Place } from '@tagrange/contract';
import { Random } from '@tagrange/model/numerics';
import { fitCalibration, rangeScan } from '@tagrange/ranging';
import { simulateSite } from '@tagrange/simulator';
import { type Case, heardAt, randomPlace, randomRoom } from './room';

/** As shares of the room's width and depth. */
const CALIBRATION_STOPS = [0.15, 0.5, 0.85].flatMap((across) => [0.15, 0.5, 0.85].map((along) => [across, along]));

/** The whole chain in one room: simulated reads, a calibration of each antenna with one tag, and other tags ranged. */
export function echoRoomCases(seed: number, clutter: number, tags: number): Case[] {
  const random = new Random(seed);
  const room = randomRoom(random);
  const site = simulateSite({ seed, clutter, ...room });
  const [widthM, depthM] = room.boundsM[1];
  const calibrations = room.antennas.map(({ port: antenna }) => {
    const scans = CALIBRATION_STOPS.map(([across, along], stop) => {
      const positionM: Place = [across * widthM, along * depthM];
      const reads = site.scan({ epc: 'CA1B', antenna, positionM, startUs: stop * 60e6 });
      return { epc: 'CA1B', reads, distanceM: site.distanceM(antenna, positionM) };
    });
    return fitCalibration(
      scans.filter(({ reads }) => reads.length > 0),
      {},
    );
  });
  return Array.from({ length: tags }, (_, tag) => {
    const [epc, truthM] = [`A${tag}`, randomPlace(random, room)];
    const heard = room.antennas.map((antenna, i) => {
      const reads = site.scan({ epc, antenna: antenna.port, positionM: truthM });
      return heardAt(antenna, rangeScan({ epc, reads }, calibrations[i], {}));
    });
    return { room, truthM, heard };
  });
}
