/** Where a stay may be under the draft as it stands: the expectation step. */
import type { LinkSignal, Place } from '@tagrange/contract';
import { around, type Bounds, within } from '../floor/bounds';
import { drawPlaces, type Grid, momentsOf, weighGrid } from '../floor/grid';
import { Evidence } from '../room/evidence';
import type { Law } from '../room/law';
import type { Draft, DraftStay } from './draft';

const CELLS_ACROSS = { first: 24, later: 14 };
const DRAWS = 24;
/** How well a tape gives a distance. */
export const TAPE_SD_M = 0.1;

export interface DraftLink {
  law: Law;
  signal: LinkSignal;
  antenna: number;
  distanceM?: number;
}

export interface Whereabouts {
  stay: DraftStay;
  evidence: Evidence<DraftLink>;
  /** Equally likely places. A spot has one. */
  placesM: Place[];
  /** The log likelihood of the stay, up to a constant. */
  logLikelihood: number;
}

function evidenceOf({ kinds }: Draft, laws: readonly Law[], stay: DraftStay): Evidence<DraftLink> {
  return new Evidence(
    stay.links.map((link) => ({ ...link, law: laws[link.antenna] })),
    kinds[stay.kind],
  );
}

export function searchFloor(evidence: Evidence<DraftLink>, searchM: Bounds, across = CELLS_ACROSS.first): Grid {
  const taped = evidence.links.filter(({ distanceM }) => distanceM !== undefined);
  return weighGrid(searchM, across, (xM, yM, diagonalM) => {
    let density = evidence.density(xM, yM, diagonalM);
    for (const { law, distanceM } of taped) {
      const square = (law.distanceM - Number(distanceM)) ** 2 / (TAPE_SD_M ** 2 + diagonalM ** 2 / 24);
      density *= Math.exp(-0.5 * square) + 1e-6;
    }
    return density;
  });
}

/** Also narrows the stay's search for the next time. */
export function whereaboutsOf(draft: Draft, laws: readonly Law[], stay: DraftStay): Whereabouts {
  const evidence = evidenceOf(draft, laws, stay);
  if (stay.placeM)
    return { stay, evidence, placesM: [stay.placeM], logLikelihood: Math.log(evidence.density(...stay.placeM)) };
  const grid = stay.searchM
    ? searchFloor(evidence, stay.searchM, CELLS_ACROSS.later)
    : searchFloor(evidence, within(draft.boundsM, evidence.reachM));
  const { meanM, sdM } = momentsOf(grid.cells);
  const [halfXM, halfYM] = sdM.map((sd, axis) => 3.5 * sd + Math.max(0.4, grid.stepM[axis]));
  stay.searchM = within(draft.boundsM, around(meanM, halfXM, halfYM));
  return { stay, evidence, placesM: drawPlaces(grid.cells, DRAWS), logLikelihood: Math.log(grid.integral) };
}
