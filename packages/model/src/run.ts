import { Random } from './numerics/random';
import { type Step, sweep } from './steps/step';

export interface RunOptions {
  /** The same data, options and seed give the same fit. Default 1. */
  seed?: number;
  /** Shared among the chains, warm-up included. */
  iterations?: number;
  chains?: number;
  onProgress?: (done: number, total: number) => void;
}

/** Longer runs are thinned to this many draws, which bounds memory and the diagnostics' time. */
const MAX_KEPT = 100_000;
const MIN_CHAIN_ITERATIONS = 10;

/** How long each chain runs, and which of its iterations are kept. */
export class Run {
  readonly chains: number;
  readonly warmUp: number;
  /** Draws for each chain. */
  readonly kept: number;
  readonly random: Random;
  private readonly length: number;
  private readonly thinning: number;

  constructor(
    private readonly options: RunOptions,
    defaults: { iterations: number; chains: number; warmUpShare: number },
  ) {
    const { seed = 1, iterations = defaults.iterations } = options;
    checkWhole('seed', seed, 0);
    checkWhole('iterations', iterations, MIN_CHAIN_ITERATIONS);
    this.chains = options.chains ?? Math.max(1, Math.min(defaults.chains, Math.floor(iterations / 250)));
    checkWhole('chains', this.chains, 1);
    checkWhole(`iterations, with ${this.chains} chains,`, iterations, MIN_CHAIN_ITERATIONS * this.chains);
    this.length = Math.floor(iterations / this.chains);
    const sampling = Math.ceil(this.length * (1 - defaults.warmUpShare));
    this.thinning = Math.min(Math.ceil((sampling * this.chains) / MAX_KEPT), sampling >> 2);
    this.kept = Math.floor(sampling / this.thinning);
    this.warmUp = this.length - this.kept * this.thinning;
    this.random = new Random(seed);
  }

  /** Empty chains for one quantity. */
  trace(): Float64Array[] {
    return Array.from({ length: this.chains }, () => new Float64Array(this.kept));
  }

  sample<State>(
    sampler: { start(random: Random): State; steps: Step<State>[] },
    keep: (state: State, chain: number, draw: number) => void,
  ): void {
    const total = this.chains * this.length;
    for (let chain = 0; chain < this.chains; chain++) {
      const state = sampler.start(this.random);
      for (let n = 0; n < this.length; n++) {
        if (n % 50 === 0) this.options.onProgress?.(chain * this.length + n, total);
        sweep(sampler.steps, state, this.random);
        const sampled = n - this.warmUp;
        if (sampled >= 0 && sampled % this.thinning === 0) keep(state, chain, sampled / this.thinning);
      }
    }
    this.options.onProgress?.(total, total);
  }
}

function checkWhole(name: string, value: number, least: number): void {
  if (Number.isSafeInteger(value) && value >= least) return;
  throw new RangeError(`${name} must be a whole number, ${least} or more, not ${value}.`);
}
