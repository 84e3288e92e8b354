/** Ways to calibrate a room, each scored on stays whose places it was not given. */
import { fitRoom, Room, type Stay, scoreTrials, trialOf } from '@tagrange/position';
import type { SimulatedRoom } from './simulated-rooms';
import { type Layout, type Outcome, type Spot, unmeasured } from './surveys';

const NEW_CABLE_M = 1.5;

/** The room calibrates itself if any of the stays is unmeasured. */
export function study({ antennas, boundsM }: Layout, stays: readonly Stay[], scored: readonly Spot[]): Outcome {
  const selfCalibrate = stays.some(({ placeM }) => !placeM);
  const { model, report } = fitRoom({ antennas, boundsM, stays }, { selfCalibrate });
  const room = new Room(model);
  return { trials: scored.map((spot) => trialOf(room, spot, spot.placeM, boundsM)), warnings: report.warnings };
}

function levelsOnly(spot: Spot): Spot {
  return { ...spot, links: spot.links.map((link) => ({ ...link, signal: { ...link.signal, slope: null } })) };
}

function withLongerCable(spot: Spot): Spot {
  const links = spot.links.map((link) => {
    const { slope } = link.signal;
    if (link.antenna !== 1 || !slope) return link;
    return { ...link, signal: { ...link.signal, slope: { ...slope, distanceM: slope.distanceM + NEW_CABLE_M } } };
  });
  return { ...spot, links };
}

/** The room is fitted to both days, and scored on the second. */
function nextDay(room: SimulatedRoom, later: readonly Spot[]): Outcome {
  return study(room, [...room.spread, ...later].map(unmeasured), later);
}

function misplaced(room: SimulatedRoom): Layout {
  return { ...room, antennas: room.misplaced };
}

export const SIMULATED_STUDIES: Record<string, (room: SimulatedRoom) => Outcome> = {
  'No spot': (room) => study(room, room.spread.map(unmeasured), room.spread),
  'No spot, and only eight tags': (room) => study(room, room.spread.slice(0, 8).map(unmeasured), room.spread),
  'No spot, and bunched tags': (room) => study(room, room.bunched.map(unmeasured), [...room.bunched, ...room.spread]),
  'No spot, and one antenna misplaced': (room) => study(misplaced(room), room.spread.map(unmeasured), room.spread),
  'No spot, and a second day with nothing changed': (room) => nextDay(room, room.later.same),
  'No spot, and a second day with a longer cable': (room) => nextDay(room, room.later.same.map(withLongerCable)),
  'No spot, and a second day with a moved antenna': (room) => nextDay(room, room.later.moved),
  'One spot': (room) => study(room, room.spread.slice(0, 1), room.spread.slice(1)),
  'Three spots, and bunched tags': (room) =>
    study(
      room,
      [...room.spread.slice(0, 3), ...room.bunched.map(unmeasured)],
      [...room.bunched, ...room.spread.slice(3)],
    ),
  'Nine spots': (room) => study(room, room.spread.slice(0, 9), room.spread.slice(9)),
  'Nine spots, and one antenna misplaced': (room) =>
    study(misplaced(room), room.spread.slice(0, 9), room.spread.slice(9)),
  'Nine spots, and no phase': (room) =>
    study(room, room.spread.slice(0, 9).map(levelsOnly), room.spread.slice(9).map(levelsOnly)),
};

/** Prints a Markdown table with a row for each study, which pools its outcomes. */
export function reportStudies(studies: Record<string, Outcome[]>): void {
  const head = [
    'calibration',
    'placed',
    'median error',
    'mean error',
    'inside the circle',
    'median radius',
    'fits that warned',
  ];
  console.log(`| ${head.join(' | ')} |\n${'|---'.repeat(head.length)}|`);
  for (const [name, outcomes] of Object.entries(studies)) {
    const { spots, unplaced, medianM, meanM, coverage95, medianRadiusM } = scoreTrials(
      outcomes.flatMap(({ trials }) => trials),
    );
    const metres = (valueM: number | null): string => `${valueM?.toFixed(2)} m`;
    const warned = outcomes.filter(({ warnings }) => warnings.length > 0).length;
    const cells = [
      `${spots} of ${spots + unplaced}`,
      metres(medianM),
      metres(meanM),
      `${(100 * Number(coverage95)).toFixed(0)}%`,
      metres(medianRadiusM),
      `${warned} of ${outcomes.length}`,
    ];
    console.log(`| ${name} | ${cells.join(' | ')} |`);
  }
}
