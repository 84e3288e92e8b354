import { UsageError } from '@tagrange/contract';

/** The first channel, the last, and the step, in MHz. */
const BANDS = new Map([
  ['fcc', '902.75,927.25,0.5'],
  ['china', '920.625,924.375,0.25'],
]);
/** The search takes time with the cube of the channels. */
const MAX_CHANNELS = 80;

/** The channels that `--band` names, rising. */
export function parseBandMhz(text: string): number[] {
  const numbers = (BANDS.get(text.toLowerCase()) ?? text).split(',').map(Number);
  const [firstMhz, lastMhz, stepMhz] = numbers;
  const steps = (lastMhz - firstMhz) / stepMhz;
  const isEven = stepMhz > 0 && steps > 0 && steps < MAX_CHANNELS && Math.abs(steps - Math.round(steps)) < 1e-6;
  if (numbers.length !== 3 || !isEven || firstMhz < 400 || lastMhz > 3000) {
    throw new UsageError(
      `--band takes fcc, china, or the first and last channel and the step in MHz, like 920.25,925.75,0.5, not ${JSON.stringify(text.slice(0, 80))}.`,
    );
  }
  return Array.from({ length: Math.round(steps) + 1 }, (_, i) => Number((firstMhz + i * stepMhz).toFixed(3)));
}
