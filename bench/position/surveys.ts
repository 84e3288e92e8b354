/** Recorded or simulated reads, as the stays that a room's model is fitted to and scored on. */
import type { Place, Read } from '@tagrange/contract';
import type { Bounds, PlacedAntenna, Stay, Trial } from '@tagrange/position';
import { learnReception, signalOf } from '@tagrange/ranging';

export type Spot = Stay & { placeM: Place };

/** One tag at one place, and all antennas' reads of it. */
export interface Recorded {
  placeM: Place;
  reads: Read[];
}

export interface Layout {
  boundsM: Bounds;
  antennas: PlacedAntenna[];
}

/** What one calibration of a room came to. A tag that got no position has a null trial. */
export interface Outcome {
  trials: (Trial | null)[];
  warnings: string[];
}

/** As in a refit, how each antenna's scans are read is learned from the calibration's reads alone. */
export function listener({ antennas }: Layout, calibration: readonly Recorded[]): (recorded: Recorded) => Spot {
  const at = (antenna: number, { reads }: Recorded): Read[] => reads.filter((read) => read.antenna === antenna);
  const receptions = antennas.map(({ antenna }) =>
    learnReception(calibration.slice(0, 9).map((one) => at(antenna, one))),
  );
  return (recorded) => {
    const [{ epc, timeUs }] = recorded.reads;
    const links = antennas.flatMap(({ reader, antenna }, i) => {
      const reads = at(antenna, recorded);
      const signal = reads.length > 0 ? signalOf(reads, receptions[i]) : null;
      return signal ? { reader, antenna, signal } : [];
    });
    return { epc, kind: epc, timeMs: timeUs / 1000, placeM: recorded.placeM, links };
  };
}

export function unmeasured({ placeM: _, ...stay }: Stay): Stay {
  return stay;
}
