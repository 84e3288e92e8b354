import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '@tagrange/contract';
import type { SimulatedSite } from '@tagrange/simulator';
import type { Site } from '@tagrange/site';
import type { SimulatedReader } from './reader';
import { ANTENNAS, CALIBRATION_TAG, READER } from './room';

const SCAN_MS = 10_000;
const STOP_EVERY_MS = 60_000;

/** Records a tag at taped distances, as `tagrange calibrate` does, and refits. The walk is dated in the past. */
export async function calibrate(site: Site, room: SimulatedSite, reader: SimulatedReader): Promise<void> {
  const { epc, stopsM } = CALIBRATION_TAG;
  const beganMs = site.now() - stopsM.length * STOP_EVERY_MS;
  for (const [stop, placeM] of stopsM.entries()) {
    // Recordings are told apart by arrival, to the millisecond.
    await sleep(2);
    const sinceMs = site.now();
    const fromMs = beganMs + stop * STOP_EVERY_MS;
    await reader.report(epc, () => placeM, fromMs, fromMs + SCAN_MS);
    for (const { port } of ANTENNAS) {
      const tapedM = Number(room.distanceM(port, placeM).toFixed(2));
      await site.calibrating.finishRecording({ epc, reader: READER, antenna: port, sinceMs }, tapedM);
    }
  }
  const { error } = await site.calibrating.refit({ trigger: 'command' });
  if (error) throw new UserError(`The demo could not calibrate: ${error}`);
}
