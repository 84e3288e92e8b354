import type { Place, Posterior } from '@tagrange/contract';

/** One antenna's distance posterior, as a likelihood for where the tag is. */
export class Range {
  private readonly cumulative: Float64Array;

  constructor(
    readonly antennaM: Place,
    readonly heightM: number,
    private readonly posterior: Posterior,
  ) {
    const { mass } = posterior;
    const total = mass.reduce((sum, value) => sum + value, 0);
    this.cumulative = new Float64Array(mass.length + 1);
    for (let i = 0; i < mass.length; i++) this.cumulative[i + 1] = this.cumulative[i] + mass[i] / total;
  }

  /** The density a metre at a place on the floor, averaged over a window so that no narrow peak is stepped over. */
  density(xM: number, yM: number, windowM: number): number {
    const distanceM = Math.sqrt((xM - this.antennaM[0]) ** 2 + (yM - this.antennaM[1]) ** 2 + this.heightM ** 2);
    return (this.massBelow(distanceM + windowM / 2) - this.massBelow(distanceM - windowM / 2)) / windowM;
  }

  quantileM(share: number): number {
    const { cumulative, posterior } = this;
    const cell = cumulative.findIndex((below) => below >= share) - 1;
    const within = (share - cumulative[cell]) / (cumulative[cell + 1] - cumulative[cell]);
    return posterior.startM + (cell + within - 0.5) * posterior.stepM;
  }

  /** How far from the antenna's foot a tag at this distance is. */
  alongFloorM(distanceM: number): number {
    return Math.sqrt(Math.max(0, Math.max(0, distanceM) ** 2 - this.heightM ** 2));
  }

  private massBelow(distanceM: number): number {
    const { cumulative, posterior } = this;
    const at = (distanceM - posterior.startM) / posterior.stepM + 0.5;
    if (at <= 0) return 0;
    if (at >= cumulative.length - 1) return cumulative[cumulative.length - 1];
    const cell = Math.floor(at);
    return cumulative[cell] + (at - cell) * (cumulative[cell + 1] - cumulative[cell]);
  }
}
