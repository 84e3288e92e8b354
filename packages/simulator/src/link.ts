import { TURN } from '@tagrange/model/numerics';
import { between, randomFor } from './draws';
import type { SiteOptions } from './options';
import type { Ray } from './room';

/** The speed of light, in metres a microsecond, so that MHz needs no conversion. */
const LIGHT_M_PER_US = 299.792458;

/** What a perfect reader would report. The phase is unwrapped and rises with distance. */
export interface Response {
  phaseRad: number;
  rssiDbm: number;
}

/** The fixed part of a link: the port's cable and ripple, and the tag's own delay, phase and gain. */
export function linkHardware(options: SiteOptions, epc: string, port: number): (frequencyMhz: number) => Response {
  const ofPort = randomFor(options.seed, 'port', port);
  const ofTag = randomFor(options.seed, 'tag', epc);
  const spread = options.tagSpread;
  const delayM = options.cableM + between(ofPort, -1, 1) + 0.05 * spread * ofTag.normal();
  const offsetRad = between(ofPort, 0, TURN) + spread * between(ofTag, 0, TURN);
  const gainDb = options.rssiAt1mDbm + between(ofPort, -1, 1) + 2 * spread * ofTag.normal();
  const tiltDbPerMhz = 0.03 * spread * ofTag.normal();
  // A mismatch at the antenna sends a little of the signal down the cable a second time.
  const mismatch = between(ofPort, 0.01, 0.06);
  const mismatchM = between(ofPort, 2, 6);
  return (frequencyMhz: number): Response => {
    const radPerM = (2 * TURN * frequencyMhz) / LIGHT_M_PER_US;
    const ripple = radPerM * mismatchM;
    return {
      phaseRad: offsetRad + radPerM * delayM + mismatch * Math.sin(ripple),
      rssiDbm: gainDb + tiltDbPerMhz * (frequencyMhz - 915) + (20 / Math.LN10) * mismatch * Math.cos(ripple),
    };
  };
}

/** The reply goes out and back by the same rays, so the one-way sum is squared. */
export function roundTrip(rays: readonly Ray[], frequencyMhz: number): Response {
  const radPerM = (TURN * frequencyMhz) / LIGHT_M_PER_US;
  let real = 0;
  let imaginary = 0;
  for (const { lengthM, amplitude, phaseRad } of rays) {
    real += amplitude * Math.cos(radPerM * lengthM + phaseRad);
    imaginary += amplitude * Math.sin(radPerM * lengthM + phaseRad);
  }
  return { phaseRad: 2 * Math.atan2(imaginary, real), rssiDbm: 40 * Math.log10(Math.hypot(real, imaginary)) };
}
