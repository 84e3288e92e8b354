/** A seeded random source: xoshiro128** (Blackman and Vigna), seeded by splitmix32. */
export class Random {
  private readonly state = new Int32Array(4);
  private readonly single = new Float64Array(1);
  private spareNormal = Number.NaN;

  constructor(seed: number) {
    let counter = seed | 0;
    for (let i = 0; i < 4; i++) {
      counter = (counter + 0x9e3779b9) | 0;
      let mixed = Math.imul(counter ^ (counter >>> 16), 0x21f0aaad);
      mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
      this.state[i] = mixed ^ (mixed >>> 15);
    }
  }

  /** Uniform on (0, 1), ends excluded. */
  uniform(): number {
    const state = this.state;
    const scaled = Math.imul(state[1], 5);
    const bits = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return ((bits >>> 0) + 0.5) / 2 ** 32;
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = Number.NaN;
      return spare;
    }
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const radius = u * u + v * v;
      if (radius >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.spareNormal = v * scale;
      return u * scale;
    }
  }

  /** A whole number from 0 to count − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Gamma with rate 1. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    this.fillGamma(shape, this.single);
    return this.single[0];
  }

  /** Many at once, for a shape of 1 or more, by Marsaglia and Tsang (2000). */
  fillGamma(shape: number, draws: Float64Array): void {
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (let i = 0; i < draws.length; ) {
      const z = this.normal();
      const root = 1 + c * z;
      if (root <= 0) continue;
      const v = root * root * root;
      const u = this.uniform();
      const isUnderSqueeze = u < 1 - 0.0331 * z * z * z * z;
      if (isUnderSqueeze || Math.log(u) < 0.5 * z * z + d * (1 - v + Math.log(v))) draws[i++] = d * v;
    }
  }

  /** Student t with scale 1; normal when the degrees of freedom are infinite. */
  student(dof: number): number {
    return Number.isFinite(dof) ? this.normal() * Math.sqrt(dof / (2 * this.gamma(dof / 2))) : this.normal();
  }

  /** The Metropolis-Hastings decision. A ratio that is NaN is refused. */
  accepts(logRatio: number): boolean {
    return logRatio >= 0 || Math.log(this.uniform()) < logRatio;
  }
}
