/** A quick, rough curve of anything against frequency, for tests that must cost far less than a fit. */
import { channelKey } from '../scan';
import { dot } from '../statistics';
import { peakRate, SLOPES_RAD_PER_MHZ } from './periodogram';

/** Echoes are alike over this much of the band. */
const SMOOTHING_MHZ = 0.8;
/** Twice any regional plan. It bounds the square cost of smoothing. */
const MAX_CHANNELS = 100;

/** The channels that some reads or visits are on. */
export class Band {
  private kernel: Float64Array[] | undefined;

  private constructor(
    readonly frequenciesMhz: readonly number[],
    /** For each item, its channel's place in `frequenciesMhz`. */
    readonly channels: readonly number[],
  ) {}

  /** Null if the items are on more channels than a reader has. */
  static of(items: readonly { frequencyMhz: number }[]): Band | null {
    const places = new Map<number, number>();
    const frequenciesMhz: number[] = [];
    const channels = items.map(({ frequencyMhz }) => {
      const key = channelKey(frequencyMhz);
      if (!places.has(key)) places.set(key, frequenciesMhz.push(frequencyMhz) - 1);
      return places.get(key) as number;
    });
    return places.size > MAX_CHANNELS ? null : new Band(frequenciesMhz, channels);
  }

  /** The items' values, summed by channel. */
  totals(values: readonly number[]): Float64Array {
    const totals = new Float64Array(this.frequenciesMhz.length);
    for (let i = 0; i < values.length; i++) totals[this.channels[i]] += values[i];
    return totals;
  }

  /** Each channel's total, plus those of its neighbours, which count for less the farther they are. */
  smooth(totals: Float64Array): number[] {
    this.kernel ??= this.frequenciesMhz.map((atMhz) => {
      const row = new Float64Array(this.frequenciesMhz.length);
      for (let j = 0; j < row.length; j++) {
        const apart = (this.frequenciesMhz[j] - atMhz) / SMOOTHING_MHZ;
        if (Math.abs(apart) < 5) row[j] = Math.exp(-0.5 * apart * apart);
      }
      return row;
    });
    return this.kernel.map((row) => dot(row, totals));
  }

  /** The slope of the straight line that the items' phases follow best, modulo π. */
  slopeRadPerMhz(items: readonly { phaseRad: number }[]): number {
    const re = this.totals(items.map(({ phaseRad }) => Math.cos(2 * phaseRad)));
    const im = this.totals(items.map(({ phaseRad }) => Math.sin(2 * phaseRad)));
    const phasors = this.frequenciesMhz.map((across, channel) => ({ across, re: re[channel], im: im[channel] }));
    return peakRate(phasors, SLOPES_RAD_PER_MHZ).rate;
  }
}
