import { type Random, TURN, wrap } from '@tagrange/model/numerics';
import { between } from './draws';
import type { Response } from './link';
import type { SiteOptions } from './options';

const SENSITIVITY_DBM = -75;
/** Replies start to go missing this far above the sensitivity. */
const FADE_DB = 10;
const RSSI_NOISE_DB = 0.4;
/** Impinj readers report phase in 12 bits. */
const PHASE_STEPS = 4096;

/** What the reader reports of one reply, or null if it misses it. */
export function receive(options: SiteOptions, truth: Response, random: Random): Response | null {
  const rssiDbm = truth.rssiDbm + RSSI_NOISE_DB * random.normal();
  if (rssiDbm < SENSITIVITY_DBM + FADE_DB * random.uniform() ** 2) return null;

  const noiseRad = options.phaseNoiseRad * Math.sqrt(0.5 + 0.5 * 10 ** ((-60 - truth.rssiDbm) / 10));
  let phaseRad = options.slopeSign * truth.phaseRad + noiseRad * random.normal();
  if (random.uniform() < options.flipRate) phaseRad += Math.PI;
  if (random.uniform() < options.outlierRate) phaseRad = between(random, 0, TURN);
  const step = Math.floor((wrap(phaseRad) / TURN) * PHASE_STEPS) % (options.moduloPi ? PHASE_STEPS / 2 : PHASE_STEPS);
  return {
    phaseRad: (step * TURN) / PHASE_STEPS,
    rssiDbm: Math.round(rssiDbm / options.rssiStepDb) * options.rssiStepDb,
  };
}
