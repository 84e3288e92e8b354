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

/**
 * Standard deviations. Between two real containers a tag's delay differs by up to 0.8 m, its gain by up to 9 dB, and
 * the tilt of its RSSI by up to 3 dB across the band.
 */
const KIND_SPREAD = { delayM: 0.3, gainDb: 3.7, tiltDbPerMhz: 0.04 };
const TAG_SPREAD = { delayM: 0.05, gainDb: 2, tiltDbPerMhz: 0.03 };
/** An SGTIN-96 names its product in this many hexadecimal digits, and its serial number in the rest. */
const PRODUCT_DIGITS = 14;

/** Tags are of one kind if they differ only in a serial number, which is the last byte of a short EPC. */
function kindOf(epc: string): string {
  return epc.slice(0, -2).slice(0, PRODUCT_DIGITS);
}

/** The fixed part of a link: the port's cable and ripple, and the delay, phase and gain of the tag and its kind. */
export function linkHardware(options: SiteOptions, epc: string, port: number): (frequencyMhz: number) => Response {
  const ofPort = randomFor(options.seed, 'port', port);
  const ofTag = randomFor(options.seed, 'tag', epc);
  const ofKind = randomFor(options.seed, 'kind', kindOf(epc));
  const spread = options.tagSpread;
  const offset = (of: keyof typeof TAG_SPREAD): number =>
    spread * (KIND_SPREAD[of] * ofKind.normal() + TAG_SPREAD[of] * ofTag.normal());
  const delayM = options.cableM + between(ofPort, -1, 1) + offset('delayM');
  const offsetRad = between(ofPort, 0, TURN) + spread * between(ofTag, 0, TURN);
  const gainDb = options.rssiAt1mDbm + between(ofPort, -1, 1) + offset('gainDb');
  const tiltDbPerMhz = offset('tiltDbPerMhz');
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
