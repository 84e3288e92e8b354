import { Random, wrap } from '../../src/numerics';

interface Shape {
  count?: number;
  noise?: number;
  /** The share of angles replaced by uniform noise. */
  outliers?: number;
  replicates?: number;
  even?: boolean;
  gap?: [number, number];
  seed?: number;
}

/** Noisy wrapped angles about a curve on [0, 1]. */
export function series(curve: (x: number) => number, shape: Shape = {}): { x: number[]; y: number[] } {
  const { count = 100, noise = 0.3, outliers = 0, replicates = 1, even = false, gap = [2, 2], seed = 1 } = shape;
  const random = new Random(seed);
  const x = Array.from({ length: count }, (_, i) => (even ? i / (count - 1) : random.uniform()))
    .filter((input) => input < gap[0] || input > gap[1])
    .flatMap((input) => Array<number>(replicates).fill(input));
  const angle = (input: number): number =>
    random.uniform() < outliers ? 2 * Math.PI * random.uniform() : curve(input) + noise * random.normal();
  return { x, y: x.map((input) => wrap(angle(input))) };
}

export const GRID = Array.from({ length: 91 }, (_, i) => 0.05 + i / 100);
