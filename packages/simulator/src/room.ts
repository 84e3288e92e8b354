import { TURN } from '@tagrange/model/numerics';
import { between, exponential, randomFor } from './draws';
import type { SiteOptions } from './options';

/** x, y, and the height above the tags. */
export type Place3d = readonly [number, number, number];

/** One way from an antenna to a tag. The amplitude is 1 at a metre on the antenna's axis. */
export interface Ray {
  lengthM: number;
  amplitude: number;
  phaseRad: number;
}

interface Surface {
  axis: 0 | 1 | 2;
  atM: number;
  reflection: number;
  phaseRad: number;
}

/** A wave that enters the clutter at one place, rattles about, and leaves it at another. */
interface Bounce {
  enters: Place3d;
  leaves: Place3d;
  rattleM: number;
  strength: number;
  phaseRad: number;
}

export interface Room {
  surfaces: Surface[];
  bounces: Bounce[];
}

const FLOOR_M = -1;
const BOUNCES = 40;
const MEAN_RATTLE_M = 5;
/** The amplitude of all bounces together at a clutter of 1. */
const REVERBERATION = 0.3;
/** The amplitude straight behind a patch antenna, against its axis. */
const BACK_LOBE = 0.15;

export function separationM(a: Place3d, b: Place3d): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

export function furnishRoom({ seed, boundsM: [low, high], clutter, antennas }: SiteOptions): Room {
  const random = randomFor(seed, 'room');
  const ceilingM = Math.max(1.5, ...antennas.map(({ positionM }) => positionM[2] ?? 0)) + between(random, 0.3, 1.5);
  const planes = [
    [0, low[0]],
    [0, high[0]],
    [1, low[1]],
    [1, high[1]],
    [2, FLOOR_M],
    [2, ceilingM],
  ] as const;
  const surfaces = planes.map(([axis, atM]) => ({
    axis,
    atM,
    reflection: clutter * between(random, 0.2, 0.55),
    phaseRad: between(random, 0, TURN),
  }));
  const anywhere = (): Place3d => [
    between(random, low[0], high[0]),
    between(random, low[1], high[1]),
    between(random, FLOOR_M, ceilingM),
  ];
  const bounces = Array.from({ length: BOUNCES }, () => {
    const enters = anywhere();
    return {
      enters,
      leaves: random.uniform() < 0.9 ? enters : anywhere(),
      rattleM: exponential(random, MEAN_RATTLE_M),
      strength: clutter * REVERBERATION * Math.sqrt(exponential(random, 1 / BOUNCES)),
      phaseRad: between(random, 0, TURN),
    };
  });
  return { surfaces, bounces };
}

/** The direct ray, its image in each surface, and the bounces. They change smoothly as the tag moves. */
export function traceRays(room: Room, antenna: Place3d, facing: Place3d, tag: Place3d): Ray[] {
  const pattern = (towards: Place3d): number => {
    const dot = [0, 1, 2].reduce((sum, i) => sum + (towards[i] - antenna[i]) * (facing[i] - antenna[i]), 0);
    const cosine = dot / (separationM(antenna, towards) * separationM(antenna, facing) || 1);
    return BACK_LOBE + (1 - BACK_LOBE) * ((1 + cosine) / 2) ** 2;
  };
  const straightTo = (place: Place3d, reflection: number, phaseRad: number): Ray => {
    const lengthM = separationM(antenna, place);
    // The near field levels off within an antenna's own size.
    return { lengthM, amplitude: (reflection * pattern(place)) / Math.hypot(lengthM, 0.25), phaseRad };
  };
  const images = room.surfaces.map(({ axis, atM, reflection, phaseRad }) => {
    const image: [number, number, number] = [...tag];
    image[axis] = 2 * atM - tag[axis];
    return straightTo(image, reflection, phaseRad);
  });
  const bounces = room.bounces.map(({ enters, leaves, rattleM, strength, phaseRad }) => {
    const lengthM = separationM(antenna, enters) + separationM(enters, leaves) + rattleM + separationM(leaves, tag);
    return { lengthM, amplitude: (strength * pattern(enters) * 10) / Math.max(lengthM, 5), phaseRad };
  });
  return [straightTo(tag, 1, 0), ...images, ...bounces];
}
