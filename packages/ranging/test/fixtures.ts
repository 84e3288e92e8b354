import { CLUTTER, simulateSite } from '@tagrange/simulator';

export const LIMITS = { pauseS: 30, maxLengthS: 120 };
export const START_US = Date.UTC(2026, 0, 1) * 1000;

/** Scans from one simulated site, each at its own time unless told otherwise. */
export function siteWith(options = {}) {
  const site = simulateSite({ seed: 7, clutter: CLUTTER.mild, ...options });
  let turn = 0;
  return (distanceM, request = {}) => {
    const { epc = 'AA', durationS = 20, atS = 1000 * ++turn, ...rest } = request;
    const where = rest.path ? rest : { distanceM, ...rest };
    return { epc, distanceM, reads: site.scan({ epc, durationS, startUs: START_US + atS * 1e6, ...where }) };
  };
}

export function holds({ intervalM }, truthM) {
  return intervalM !== null && intervalM[0] <= truthM && truthM <= intervalM[1];
}

export function widthM({ intervalM }) {
  return intervalM[1] - intervalM[0];
}

export function changed(scan, change) {
  return { ...scan, reads: scan.reads.map((read) => ({ ...read, ...change(read) })) };
}

/** The same scan through `extraM` more cable. */
export function delayed(scan, extraM) {
  const turn = 2 * Math.PI;
  return changed(scan, ({ phaseRad, frequencyMhz }) => ({
    phaseRad: (((phaseRad + 0.041917 * frequencyMhz * extraM) % turn) + turn) % turn,
  }));
}
