import { type Gate, type GateCrossing, GateWatch } from '../gates/gate';
import type { Waypoint } from '../trail/waypoint';
import { WINDOW_US } from './live-track';

/** Watches a gate while the newest seconds of the trail are still being revised, and tells each crossing once. */
export class LiveGate {
  /** Has seen only waypoints that will not change again. */
  private readonly settled: GateWatch;
  private open: readonly Waypoint[] = [];
  /** Whether the newest waypoint leaves the tag in the gate, on its way from one side. */
  isUndecided = false;
  private told: GateCrossing | undefined;

  constructor(readonly gate: Gate) {
    this.settled = new GateWatch(gate);
  }

  /** `window` replaces whatever it overlaps of the one before. */
  add(window: readonly Waypoint[]): GateCrossing[] {
    const past = this.open.filter(({ timeUs }) => timeUs < window[0].timeUs);
    for (const waypoint of past) this.settled.add(waypoint);
    this.open = window;
    const watch = this.settled.copy();
    const crossings = window.flatMap((waypoint) => watch.add(waypoint) ?? []);
    this.isUndecided = watch.isUndecided;
    return crossings.filter((crossing) => {
      const { told } = this;
      // A crossing in the same direction is the same one, revised, unless it is a whole window later.
      const isNew = !told || crossing.timeUs > told.timeUs + (crossing.direction === told.direction ? WINDOW_US : 0);
      if (isNew) this.told = crossing;
      return isNew;
    });
  }
}
