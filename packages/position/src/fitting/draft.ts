/** A fit in progress, and where it starts. It never starts from an earlier fit, so it cannot feed on its own answers. */
import type { LinkSignal, Place } from '@tagrange/contract';
import { type Bounds, centreOf, cornersOf } from '../floor/bounds';
import { latticeOf } from '../floor/grid';
import { Law, READ_RANGE_M } from '../room/law';
import { type AntennaModel, antennaKey, type KindModel, type Physics, type PlacedAntenna } from '../room/model';
import { mean, median } from './averages';
import { isMeasured, type Stay } from './survey';

/** Free space has a gain of 1 and a path loss of 17.4; a room's echoes add to the one and take from the other. */
export const TYPICAL: Physics = {
  slopeGain: 1.1,
  pathLossDb: 13,
  offAxisDb: 8,
  slopeScatterM: 0.5,
  slopeTrust: 1,
  levelScatterDb: 2.5,
};
/** The share of tags that are much like their kind, before any are seen: of a kind that is learned, and of the rest. */
export const ALIKE_SHARE = { learned: 0.9, other: 0.5 };

const MAX_KINDS = 24;
/** Fewer unmeasured stays say too little about a kind. */
const MIN_STAYS_OF_KIND = 6;

export interface DraftAntenna {
  model: AntennaModel;
  /** Where it is assumed to face, and how surely. */
  aim: { directionRad: number; directionSdRad: number; tiltRad: number };
  /** Its position is fitted too. */
  isLoose: boolean;
  /** It stands for the antenna as it was before a change, and only the stays of that time refer to it. */
  isPast: boolean;
}

export interface DraftStay {
  stay: Stay;
  /** Indexes of the draft's lists. */
  kind: number;
  links: { antenna: number; signal: LinkSignal; distanceM?: number }[];
  /** Where it is taken to be for certain. */
  placeM?: Place;
  weight: number;
  /** The part of the floor that is still worth searching. */
  searchM?: Bounds;
}

export interface Draft {
  boundsM: Bounds;
  physics: Physics;
  antennas: DraftAntenna[];
  kinds: KindModel[];
  stays: DraftStay[];
}

/** Installers aim an antenna into the room. The wider the room looks from there, the less that says. */
function aimOf({ positionM: [x, y, heightM = 0], directionDeg }: PlacedAntenna, boundsM: Bounds): DraftAntenna['aim'] {
  const [centreX, centreY] = centreOf(boundsM);
  const inwardsRad = Math.atan2(centreY - y, centreX - x);
  const turns = cornersOf(boundsM)
    .filter(([cornerX, cornerY]) => Math.hypot(cornerX - x, cornerY - y) > 1)
    .map(([cornerX, cornerY]) => Math.acos(Math.cos(Math.atan2(cornerY - y, cornerX - x) - inwardsRad)));
  const tiltRad = Math.atan2(heightM, Math.hypot(centreX - x, centreY - y));
  if (directionDeg !== undefined) return { directionRad: (directionDeg * Math.PI) / 180, directionSdRad: 0, tiltRad };
  return { directionRad: inwardsRad, directionSdRad: 0.3 * Math.max(0.8, ...turns), tiltRad };
}

function kindsOf(stays: readonly Stay[]): KindModel[] {
  const worth = new Map<string, number>();
  for (const stay of stays)
    worth.set(stay.kind, (worth.get(stay.kind) ?? 0) + (isMeasured(stay) ? MIN_STAYS_OF_KIND : 1));
  const learned = [...worth].filter(([, stays]) => stays >= MIN_STAYS_OF_KIND).sort((a, b) => b[1] - a[1]);
  return [null, ...learned.slice(0, MAX_KINDS).map(([kind]) => kind)].map((kind) => ({
    ...{ kind, slopeM: 0, levelDb: 0, slopeSdM: 0, levelSdDb: 0 },
    alikeShare: kind === null ? ALIKE_SHARE.other : ALIKE_SHARE.learned,
  }));
}

/** The part of the floor that an antenna can hear, as a few places. */
export function placesInRange(law: Law, boundsM: Bounds): Place[] {
  const distanceM = ([x, y]: Place): number => law.at(x, y).distanceM;
  const places = latticeOf(boundsM, 12).sort((a, b) => distanceM(a) - distanceM(b));
  return places.filter((place, rank) => rank < 4 || distanceM(place) < READ_RANGE_M);
}

/** Sets an antenna's offsets as if each stay that is no spot were at a typical place. */
export function guessOffsets(draft: Draft, antenna: number): void {
  const { model } = draft.antennas[antenna];
  const law = new Law({ ...model, slopeOffsetM: 0, levelAt1mDb: 0 }, draft.physics);
  const around = placesInRange(law, draft.boundsM).map(([x, y]) => law.expect(x, y));
  const typical = {
    slopeM: median(around.map(({ slopeM }) => slopeM)),
    levelDb: median(around.map(({ levelDb }) => levelDb)),
  };
  const heard = draft.stays.flatMap(({ links, placeM }) =>
    links
      .filter((link) => link.antenna === antenna)
      .map(({ signal }) => ({ ...signal, expected: placeM ? law.expect(...placeM) : typical })),
  );
  const votes = heard.flatMap(({ slope }) => (slope ? slope.sign / (0.5 + slope.sdM) : []));
  model.sign = votes.length === 0 ? null : mean(votes) < 0 ? -1 : 1;
  const slopes = heard.flatMap(({ slope, expected }) =>
    slope?.sign === model.sign ? slope.distanceM - expected.slopeM : [],
  );
  const levels = heard.flatMap(({ levelDb, expected }) => (levelDb === null ? [] : levelDb - expected.levelDb));
  model.slopeOffsetM = slopes.length > 0 ? median(slopes) : 0;
  model.levelAt1mDb = levels.length > 0 ? median(levels) : 0;
}

/** Every link of the stays must be at one of the antennas, and every antenna must have a link. */
export function startDraft(antennas: readonly PlacedAntenna[], boundsM: Bounds, stays: readonly Stay[]): Draft {
  const indexes = new Map(antennas.map((antenna, index) => [antennaKey(antenna), index]));
  const kinds = kindsOf(stays);
  const draft: Draft = {
    boundsM,
    physics: { ...TYPICAL },
    kinds,
    antennas: antennas.map((placed) => {
      const aim = aimOf(placed, boundsM);
      const unknown = {
        sign: null,
        slopeOffsetM: 0,
        levelAt1mDb: 0,
        shiftXM: 0,
        shiftYM: 0,
        slopeSdM: 0,
        levelSdDb: 0,
      };
      const model = { ...placed, ...unknown, directionRad: aim.directionRad, tiltRad: aim.tiltRad };
      return { model, aim, isLoose: false, isPast: false };
    }),
    stays: stays.map((stay) => ({
      stay,
      kind: Math.max(
        0,
        kinds.findIndex(({ kind }) => kind === stay.kind),
      ),
      links: stay.links.map((link) => ({ ...link, antenna: Number(indexes.get(antennaKey(link))) })),
      placeM: stay.placeM,
      weight: 1,
    })),
  };
  for (const index of antennas.keys()) guessOffsets(draft, index);
  return draft;
}

/** A copy that can be fitted further without touching this one. */
export function copyOf(draft: Draft): Draft {
  return {
    boundsM: draft.boundsM,
    ...structuredClone({ physics: draft.physics, antennas: draft.antennas, kinds: draft.kinds }),
    stays: draft.stays.map((stay) => ({ ...stay, links: stay.links.map((link) => ({ ...link })) })),
  };
}
