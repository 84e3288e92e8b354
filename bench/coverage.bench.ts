/** Whether 95% intervals are honest, on simulated sites: `npm run bench -- coverage [SITES]`. */
import { CHANNEL_PLANS_MHZ } from '@tagrange/simulator';
import { report } from './accuracy/report';
import { simulatedSplit, trialsOf } from './accuracy/studies';

const sites = Number(process.argv[2] ?? 500);
const CASES = [
  { plan: 'fcc', distances: 8, sites },
  { plan: 'fcc', distances: 3, sites: sites / 5 },
  { plan: 'fcc', distances: 1, sites: sites / 5 },
  { plan: 'narrow', distances: 8, sites: sites / 5 },
  { plan: 'etsi', distances: 8, sites: sites / 5 },
] as const;

for (const { plan, distances, sites: count } of CASES) {
  const trials = Array.from({ length: count }, (_, seed) =>
    trialsOf(simulatedSplit(seed, distances, { channelsMhz: CHANNEL_PLANS_MHZ[plan] })),
  );
  report(`${trials.length} simulated sites, ${plan}, ${distances} measured`, trials.flat());
}
