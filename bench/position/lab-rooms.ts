import { Random } from '@tagrange/model/numerics';
import { fitCalibration, type MeasuredScan, type Ranging, rangeScan } from '@tagrange/ranging';
import { between, type Case, heardAt, randomPlace, randomRoom, shifted, slantM } from './room';

/** An antenna borrows from one of this many lab scans, the nearest to it in distance. */
const NEAREST = 5;

export interface HeldOut {
  truthM: number;
  ranging: Ranging;
}

/** Each real scan, ranged by a calibration that has not seen it. */
export function holdOut(scans: MeasuredScan[]): HeldOut[] {
  return scans.map((scan) => {
    const others = scans.filter((other) => other !== scan);
    return { truthM: scan.distanceM, ranging: rangeScan(scan, fitCalibration(others, {}), {}) };
  });
}

/**
 * Rooms whose antennas err as the lab did: each takes a real posterior, moved along with its truth.
 * With `oneWrong`, the first antenna is also off by 2 to 5 m, as when it hears only an echo.
 */
export function labErrorCases(lab: HeldOut[], count: number, oneWrong: boolean): Case[] {
  const random = new Random(1);
  return Array.from({ length: count }, () => {
    const room = randomRoom(random);
    const truthM = randomPlace(random, room);
    const wrongByM = between(random, 2, 5);
    const heard = room.antennas.map((antenna, i) => {
      const distanceM = slantM(antenna.positionM, truthM);
      const nearest = lab.toSorted((a, b) => Math.abs(a.truthM - distanceM) - Math.abs(b.truthM - distanceM));
      const lender = nearest[Math.floor(NEAREST * random.uniform())];
      return heardAt(
        antenna,
        shifted(lender.ranging, distanceM - lender.truthM + (oneWrong && i === 0 ? wrongByM : 0)),
      );
    });
    return { room, truthM, heard };
  });
}
