import type { Estimate, LinkSignal, Position, Posterior } from '@tagrange/contract';
import { isTelling } from '../room/evidence';
import type { Room } from '../room/room';
import { overlapping } from './overlap';
import { whyTooFew } from './reasons';
import { type Modelled, type Ranged, type Surroundings, solve } from './solve';

/** A tag's newest estimate at one antenna. */
export interface Heard {
  estimate: Estimate;
  posterior: Posterior | null;
  signal?: LinkSignal | null;
  /** When its newest read arrived, by the service's clock. */
  arrivalMs: number;
  /** x, y and the height above the tags, if the config gives them. */
  antennaM?: readonly [number, number, number?];
}

/** What an antenna adds to a position: its signal if the room's model covers it, or else its distance. */
function sourceOf({ estimate, posterior, signal, antennaM }: Heard, room?: Room | null): Modelled | Ranged | null {
  const { reader, antenna, distanceM, status } = estimate;
  if (antennaM === undefined || status === 'moving') return null;
  const law = room?.antenna(estimate);
  if (law && signal && isTelling({ law, signal })) return { reader, antenna, distanceM, law, signal };
  return posterior !== null && distanceM !== null ? { reader, antenna, distanceM, antennaM, posterior } : null;
}

/** Where one tag is, from its newest estimate at each antenna. There must be at least one. */
export function locate(heard: readonly Heard[], surroundings: Surroundings, name: string | null = null): Position {
  const sources = new Map(heard.map((one) => [one, sourceOf(one, surroundings.room)]));
  // A tag seen moving has left the place that older scans agree on.
  const used = overlapping(heard.filter((one) => sources.get(one) || one.estimate.status === 'moving')).filter((one) =>
    sources.get(one),
  );
  const estimates = (used.length > 0 ? used : heard).map(({ estimate }) => estimate);
  const nowhere: Position = {
    epc: estimates[0].epc,
    name,
    status: 'too-few-antennas',
    reason: whyTooFew(heard.filter((one) => !used.includes(one))),
    positionM: null,
    radius95M: null,
    solutions: [],
    ring: null,
    regionM: [],
    antennas: [],
    zones: [],
    time: estimates.map(({ end }) => end).reduce((a, b) => (Date.parse(b) > Date.parse(a) ? b : a)),
    stale: estimates.every(({ stale }) => stale),
    moving: false,
  };
  if (used.length === 0) return nowhere;
  return {
    ...nowhere,
    ...solve(
      nowhere.epc,
      used.flatMap((one) => sources.get(one) ?? []),
      surroundings,
    ),
  };
}
