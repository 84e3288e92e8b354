/** Angles modulo π. Readers report some phases half a turn off, and doubling an angle hides that. */
import { centred } from '@tagrange/model/numerics';
import { spread } from './statistics';

/** The same angle modulo π, in [−π/2, π/2]. */
export function foldHalfTurn(angle: number): number {
  return centred(2 * angle) / 2;
}

/** The angle that most others are near, modulo π, which outliers cannot drag. */
export function densest(angles: readonly number[]): number {
  const sample = angles.length > 12 ? spread(angles, 12) : angles;
  let choice = sample[0];
  let least = Number.POSITIVE_INFINITY;
  for (const at of sample) {
    let cost = 0;
    for (const angle of sample) cost += Math.min(0.6, Math.abs(foldHalfTurn(angle - at)));
    if (cost < least) choice = at;
    least = Math.min(least, cost);
  }
  return choice;
}

/** Twice the angle, on the unit circle. */
export function doubled(angle: number): { cos: number; sin: number } {
  return { cos: Math.cos(2 * angle), sin: Math.sin(2 * angle) };
}

/** A running mean of angles modulo π. */
export class Axis {
  private cos = 0;
  private sin = 0;
  private weight = 0;

  static of(angles: readonly number[]): Axis {
    const axis = new Axis();
    for (const angle of angles) axis.add(angle);
    return axis;
  }

  add(angle: number, weight = 1): void {
    this.addDoubled(doubled(angle), weight);
  }

  addDoubled({ cos, sin }: ReturnType<typeof doubled>, weight: number): void {
    this.cos += weight * cos;
    this.sin += weight * sin;
    this.weight += weight;
  }

  get angle(): number {
    return Math.atan2(this.sin, this.cos) / 2;
  }

  /** 1 if the angles agree, and near 0 if they are random. */
  get coherence(): number {
    return this.weight > 0 ? Math.hypot(this.cos, this.sin) / this.weight : 0;
  }
}
