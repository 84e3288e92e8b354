import type { Gate, GateCrossing } from '../gates/gate';
import type { Floor } from '../trail/antenna';
import { fineTrail, isDense } from '../trail/fine/fine-trail';
import { type HeardAt, MOMENT_US } from '../trail/moments';
import { latticeOf } from '../trail/rough/lattice';
import { RoughTrail } from '../trail/rough/rough-trail';
import { type Scene, sceneOf } from '../trail/scene';
import type { Waypoint } from '../trail/waypoint';
import { LiveGate } from './live-gate';
import { WINDOW_US } from './live-track';

/** A fine trail starts afresh from a rough one after this long, and then after twice as long each time. */
const FIRST_RESEED_US = 2e6;
const RESEED_PASSES = 8;
/** A rough trail is smoothed for the gates this often. */
const ROUGH_GATES_US = 1.5e6;

/** One tag's trail and crossings as its reads arrive. */
export class LiveTrail {
  private rough: RoughTrail | undefined;
  private fine: { waypoints: Waypoint[]; reseedAtUs: number; reseedUs: number } | undefined;
  private gatedUs = -Infinity;
  private gates: LiveGate[] = [];

  /** The trail to go on with when a tag that stopped in a gate sets off again. Null if it is in none. */
  parked(): LiveTrail | null {
    const gates = this.gates.filter(({ isUndecided }) => isUndecided);
    return gates.length > 0 ? Object.assign(new LiveTrail(), { gates }) : null;
  }

  /**
   * Null until two antennas hear the tag. `isLast` says that no more reads are coming for now. A fresh start costs some
   * ten updates, so it is put off unless `mayReseed` allows it.
   */
  update(
    heard: readonly HeardAt[],
    floor: Floor,
    gates: readonly Gate[],
    isLast: boolean,
    mayReseed: () => boolean = () => true,
  ): { newest: Waypoint; crossings: GateCrossing[] } | null {
    const nowUs = Math.max(...heard.map(({ fixes }) => fixes.at(-1)?.read.timeUs ?? -Infinity));
    const fromUs = MOMENT_US * Math.ceil((nowUs - WINDOW_US) / MOMENT_US);
    const scene = sceneOf(
      heard.map((link) => ({ ...link, fixes: link.fixes.filter(({ read }) => read.timeUs >= fromUs) })),
      floor,
    );
    if (!scene) return null;
    // A fine trail rides out a bad patch, since changing over costs a whole window's work.
    const isFine = isDense(scene, this.fine !== undefined);
    const isGated = gates.length > 0 && (isFine || isLast || nowUs - this.gatedUs >= ROUGH_GATES_US);
    if (!isFine) this.fine = undefined;
    const waypoints = isFine ? this.finely(scene, nowUs, mayReseed) : this.roughly(scene, isGated ? fromUs : nowUs);
    const newest = waypoints[waypoints.length - 1];
    if (!isGated) return { newest, crossings: [] };
    this.gatedUs = nowUs;
    const text = JSON.stringify;
    this.gates = gates.map((gate) => this.gates.find((known) => text(known.gate) === text(gate)) ?? new LiveGate(gate));
    return { newest, crossings: this.gates.flatMap((gate) => gate.add(waypoints)) };
  }

  private roughly({ antennas, floor, moments }: Scene, fromUs: number): Waypoint[] {
    const lattice = latticeOf(antennas, floor);
    if (this.rough?.lattice !== lattice) this.rough = new RoughTrail(lattice, floor.tagLevelDb);
    this.rough.follow(moments).forget(moments[0].timeUs);
    return this.rough.waypoints(fromUs - 1);
  }

  private finely(scene: Scene, nowUs: number, mayReseed: () => boolean): Waypoint[] {
    if (this.fine && (nowUs < this.fine.reseedAtUs || !mayReseed()))
      this.fine.waypoints = fineTrail(scene, this.fine.waypoints, 1, false);
    else {
      const reseedUs = this.fine ? 2 * this.fine.reseedUs : FIRST_RESEED_US;
      const { antennas, floor, moments } = scene;
      const seed = new RoughTrail(latticeOf(antennas, floor, 'seed'), floor.tagLevelDb).follow(moments);
      const waypoints = fineTrail(scene, seed.waypoints(), RESEED_PASSES, false);
      this.fine = { waypoints, reseedUs, reseedAtUs: nowUs + reseedUs };
      this.rough = undefined;
    }
    return this.fine.waypoints;
  }
}
