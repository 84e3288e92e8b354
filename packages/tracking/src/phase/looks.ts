/** Turns reads into what every hypothesis needs of them. */
import { RAD_PER_MHZ_PER_M } from '@tagrange/ranging';
import type { PhaseRead } from '../read';
import { DWELL, ECHO, ECHO_PERIOD_MHZ, filled, SHIFT, SIZE, SLOPE } from './state';

export interface Look {
  read: PhaseRead;
  /** Since the read before. */
  elapsedS: number;
  hopped: boolean;
  /** How many hops there have been. */
  hops: number;
  /** How the phase depends on each part of the state. */
  weights: number[];
  echoVariance: number;
  /** How much noisier than usual a read in a fade is, as a ratio of variances. */
  fade: number;
  /** Filled in once the read is weighed: how much better than chance it was foreseen, and since when reads have not been. */
  logEvidence: number;
  suspectAfterUs: number;
}

const NEPERS_PER_DB = Math.LN10 / 20;
/** Before any hop has shown how strong the echoes are, and the least and most that hops can show. */
const ECHO_RAD = { typical: 0.25, least: 0.08, most: 0.6 };
const REMEMBERED_HOPS = 30;
const REMEMBERED_READS = 20;
const DEEPEST_FADE = 10;

export class Looks {
  private last: Look | undefined;
  private firstMhz = 0;
  private hops = 2;
  private rippleVariance = ECHO_RAD.typical ** 2;
  private usualDbm: number | null = null;

  next(read: PhaseRead): Look {
    const { last } = this;
    if (!last) this.firstMhz = read.frequencyMhz;
    const hopped = last !== undefined && Math.abs(read.frequencyMhz - last.read.frequencyMhz) > 5e-4;
    if (hopped) this.noteHop(last.read, read);
    this.last = {
      read,
      elapsedS: last ? (read.timeUs - last.read.timeUs) / 1e6 : 0,
      hopped,
      hops: (last?.hops ?? 0) + Number(hopped),
      weights: last && !hopped ? last.weights : this.weightsAt(read.frequencyMhz),
      echoVariance: Math.min(ECHO_RAD.most ** 2, Math.max(ECHO_RAD.least ** 2, this.rippleVariance)),
      fade: this.fadeOf(read),
      logEvidence: 0,
      suspectAfterUs: Infinity,
    };
    return this.last;
  }

  /** An echo moves log amplitude as far as it moves phase, and amplitude needs no unwrapping. */
  private noteHop(before: PhaseRead, after: PhaseRead): void {
    if (before.rssiDbm === null || after.rssiDbm === null) return;
    this.hops = Math.min(REMEMBERED_HOPS, this.hops + 1);
    const square = (NEPERS_PER_DB * (after.rssiDbm - before.rssiDbm)) ** 2 / 2;
    this.rippleVariance += (Math.min(square, 1) - this.rippleVariance) / this.hops;
  }

  private fadeOf({ rssiDbm }: PhaseRead): number {
    if (rssiDbm === null) return 1;
    const usualDbm = this.usualDbm ?? rssiDbm;
    this.usualDbm = usualDbm + (rssiDbm - usualDbm) / REMEMBERED_READS;
    return Math.min(DEEPEST_FADE, Math.max(1, 10 ** ((usualDbm - rssiDbm) / 10)));
  }

  private weightsAt(frequencyMhz: number): number[] {
    const offsetMhz = frequencyMhz - this.firstMhz;
    const weights = filled(0);
    weights[SHIFT] = RAD_PER_MHZ_PER_M * frequencyMhz;
    weights[SLOPE] = RAD_PER_MHZ_PER_M * offsetMhz;
    weights[DWELL] = 1;
    weights[ECHO] = 1;
    for (let i = ECHO + 1; i < SIZE; i += 2) {
      const angle = (Math.PI * (i - ECHO + 1) * offsetMhz) / ECHO_PERIOD_MHZ;
      weights[i] = Math.cos(angle);
      weights[i + 1] = Math.sin(angle);
    }
    return weights;
  }
}
