import { between, randomFor } from './draws';
import { CLUTTER, type SiteOptions } from './options';
import { type SimulatedSite, simulateSite } from './site';

/**
 * A site with its own room, reader and cable, from mild to as harsh as the paper's laboratory.
 * Its one antenna has at least 9 m of room ahead.
 */
export function randomSite(seed: number, fixed: Partial<SiteOptions> = {}): SimulatedSite {
  const random = randomFor(seed, 'site');
  const clutter = between(random, CLUTTER.mild / 2, CLUTTER.lab);
  return simulateSite({
    seed,
    clutter,
    boundsM: [
      [-between(random, 0.3, 2), -between(random, 2.5, 5)],
      [between(random, 9.5, 15), between(random, 2.5, 5)],
    ],
    slopeSign: random.uniform() < 0.5 ? 1 : -1,
    cableM: between(random, 5, 12),
    dwellS: random.uniform() < 0.7 ? 0.2 : 0.4,
    readsPerS: between(random, 12, 40),
    rssiAt1mDbm: between(random, -39, -31),
    rssiStepDb: random.uniform() < 0.7 ? 0.5 : 1,
    phaseNoiseRad: between(random, 0.03, 0.08),
    dwellNoiseRad: clutter * between(random, 0.02, 0.16),
    outlierRate: between(random, 0, 0.03),
    flipRate: random.uniform() < 0.25 ? between(random, 0.02, 0.2) : 0,
    ...fixed,
  });
}
