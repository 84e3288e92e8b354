/** A simulated room with four antennas and two zones, for tests of position. */
import type { Place, Read } from '@tagrange/contract';
import { simulateSite } from '@tagrange/simulator';

const boundsM: [Place, Place] = [
  [0, 0],
  [6, 5],
];
const antennas = [
  { port: 1, positionM: [0, 0, 1] },
  { port: 2, positionM: [6, 0, 1] },
  { port: 3, positionM: [6, 5, 1] },
  { port: 4, positionM: [0, 5, 1] },
];
const half = (name: string, left: number) => ({
  name,
  polygonM: antennas.map(({ positionM: [x, y] }) => [left + x / 2, y]),
});
const site = simulateSite({ seed: 2, reader: 'dock/1', antennas, boundsM, clutter: 0.1 });

/** The room's config. JSON is YAML. */
export const roomConfig = {
  readers: [{ name: 'dock/1', antennas }],
  room: { boundsM },
  zones: [half('West', 0), half('East', 3)],
};

/** One sweep of a still tag at each of these antennas, this many minutes into the recording. */
export function sweepAt(epc: string, positionM: Place, minute: number, ports = [1, 2, 3, 4], measured = false): Read[] {
  const startUs = Date.UTC(2026, 2, 1, 8, minute) * 1000;
  return ports.flatMap((antenna) => site.scan({ epc, antenna, positionM, startUs, measured }));
}

/** Where the calibration tag is put. */
export const STOPS_M: Place[] = [
  [1, 1],
  [5, 1],
  [3, 2.5],
  [3, 4.5],
];
