import type { Place, Read } from '@tagrange/contract';
import { between, randomFor, shuffled } from './draws';
import { linkHardware, type Response, roundTrip } from './link';
import { DEFAULTS, type SiteOptions } from './options';
import { receive } from './receiver';
import { furnishRoom, type Place3d, separationM, traceRays } from './room';

/** Where the tag is: on a line from the antenna (its axis, unless turned by `bearingRad`), at a point, or under way. */
type Whereabouts =
  { distanceM: number; bearingRad?: number } | { positionM: Place } | { path: (elapsedS: number) => Place };

export type ScanRequest = Whereabouts & {
  epc?: string;
  /** The port. The first antenna's by default. */
  antenna?: number;
  startUs?: number;
  /** One sweep of the hop table by default. */
  durationS?: number;
  /** Puts the true distance, to the millimetre, on each read, as on a calibration read. */
  measured?: boolean;
};

export interface SimulatedSite {
  options: SiteOptions;
  hopTableMhz: number[];
  /** One tag's reads at one antenna, in time order. The same request always gives the same reads. */
  scan(request: ScanRequest): Read[];
  /** The true distance from an antenna to a tag, height included. */
  distanceM(antenna: number, positionM: Place): number;
}

const DEFAULT_EPC = '3000A1';
const DEFAULT_START_US = Date.UTC(2026, 2, 1, 8) * 1000;

/** `simulateSite({ seed: 1, clutter: CLUTTER.lab }).scan({ distanceM: 3 })` is one sweep of a tag 3 m away. */
export function simulateSite(chosen: Partial<SiteOptions> & { seed: number }): SimulatedSite {
  const options = { ...DEFAULTS, ...chosen };
  const room = furnishRoom(options);
  const hopTableMhz = shuffled(randomFor(options.seed, 'hops'), options.channelsMhz);
  const [low, high] = options.boundsM;
  const middle: Place3d = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, 0];

  function scan(request: ScanRequest): Read[] {
    const { epc = DEFAULT_EPC, antenna = options.antennas[0].port, startUs = DEFAULT_START_US } = request;
    const { durationS = hopTableMhz.length * options.dwellS } = request;
    const from = placeOf(options, antenna);
    const tagAt = route(request, from, middle);
    const hardware = linkHardware(options, epc, antenna);
    const random = randomFor(options.seed, 'scan', epc, antenna, startUs);
    const gapS = (): number => between(random, 0.3, 1.7) / options.readsPerS;
    const raysAt = lastResult((tag: Place3d) => traceRays(room, from, middle, tag));
    const truthAt = lastResult((tag: Place3d, dwell: number, frequencyMhz: number): Response => {
      const [air, fixed] = [roundTrip(raysAt(tag), frequencyMhz), hardware(frequencyMhz)];
      const wobble = randomFor(options.seed, 'dwell', epc, antenna, dwell);
      return {
        phaseRad: air.phaseRad + fixed.phaseRad + options.dwellNoiseRad * wobble.normal(),
        rssiDbm: air.rssiDbm + fixed.rssiDbm + (20 / Math.LN10) * options.dwellNoiseRad * wobble.normal(),
      };
    });

    const reads: Read[] = [];
    for (let elapsedS = gapS() / 2; elapsedS < durationS; elapsedS += gapS()) {
      const timeUs = startUs + 1000 * Math.floor(elapsedS * 1000);
      const dwell = Math.floor(timeUs / (options.dwellS * 1e6));
      const frequencyMhz = hopTableMhz[dwell % hopTableMhz.length];
      const tag = tagAt(elapsedS);
      const heard = receive(options, truthAt(tag, dwell, frequencyMhz), random);
      const distanceM = request.measured ? Number(separationM(from, tag).toFixed(3)) : null;
      if (heard) reads.push({ epc, reader: options.reader, antenna, timeUs, frequencyMhz, ...heard, distanceM });
    }
    return reads;
  }

  return {
    options,
    hopTableMhz,
    scan,
    distanceM: (antenna, [x, y]) => separationM(placeOf(options, antenna), [x, y, 0]),
  };
}

function placeOf(options: SiteOptions, port: number): Place3d {
  const antenna = options.antennas.find((candidate) => candidate.port === port);
  if (!antenna) throw new Error(`The simulated site has no antenna ${port}.`);
  const [x, y, heightM = 0] = antenna.positionM;
  return [x, y, heightM];
}

function route(where: Whereabouts, antenna: Place3d, facing: Place3d): (elapsedS: number) => Place3d {
  if ('path' in where) return (elapsedS) => [...where.path(elapsedS), 0];
  if ('positionM' in where) {
    const still: Place3d = [...where.positionM, 0];
    return () => still;
  }
  const [x, y, heightM] = antenna;
  const angle = Math.atan2(facing[1] - y, facing[0] - x) + (where.bearingRad ?? 0);
  const dropM = Math.min(heightM, where.distanceM);
  const alongM = Math.sqrt(where.distanceM ** 2 - dropM ** 2);
  const still: Place3d = [x + alongM * Math.cos(angle), y + alongM * Math.sin(angle), heightM - dropM];
  return () => still;
}

/** Repeats the last result while the arguments stay the same, as they do for a still tag within a dwell. */
function lastResult<Arguments extends unknown[], Result>(
  compute: (...args: Arguments) => Result,
): (...args: Arguments) => Result {
  let last: { args: Arguments; result: Result } | undefined;
  return (...args) => {
    if (!last?.args.every((argument, i) => argument === args[i])) last = { args, result: compute(...args) };
    return last.result;
  };
}
