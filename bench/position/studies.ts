/** Ways to calibrate a room, each scored on stays whose places it was not given. */
import { fitRoom, Room, type Stay, scoreTrials, type Trial, trialOf } from '@tagrange/position';
import { type Layout, listener, REAL_ROOM, type Recorded, type SimulatedRoom, type Spot, unmeasured } from './surveys';

export interface Outcome {
  trials: (Trial | null)[];
  warnings: string[];
}

/** The room calibrates itself if any of the stays is unmeasured. */
export function study({ antennas, boundsM }: Layout, stays: readonly Stay[], scored: readonly Spot[]): Outcome {
  const selfCalibrate = stays.some(({ placeM }) => !placeM);
  const { model, report } = fitRoom({ antennas, boundsM, stays }, { selfCalibrate });
  const room = new Room(model);
  return { trials: scored.map((spot) => trialOf(room, spot, spot.placeM, boundsM)), warnings: report.warnings };
}

/** Each row has one outcome for each time that the room was calibrated. */
export function realStudies(nine: Recorded[], others: Recorded[]): Record<string, Outcome[]> {
  const bySpots = (spots: Recorded[], scored = others): Outcome => {
    const hear = listener(REAL_ROOM, spots);
    return study(REAL_ROOM, spots.map(hear), scored.map(hear));
  };
  // Nine choices, in which every spot is used equally often.
  const some = (count: number): Outcome[] =>
    nine.map((_, first) => bySpots(Array.from({ length: count }, (_, i) => nine[(first + 2 * i) % nine.length])));
  const withoutPhase = (spots: Recorded[]): Recorded[] =>
    spots.map(({ placeM, reads }) => ({ placeM, reads: reads.map((read) => ({ ...read, phaseRad: null })) }));
  const all = [...nine, ...others].map(listener(REAL_ROOM, [...nine, ...others]));
  const rest = all.slice(nine.length);
  return {
    'No spot: all 36 places unmeasured': [study(REAL_ROOM, all.map(unmeasured), all)],
    'One spot': some(1),
    'Three spots': some(3),
    'Five spots': some(5),
    'Nine spots': [bySpots(nine)],
    'Nine spots, and the other 27 places unmeasured': [
      study(REAL_ROOM, [...all.slice(0, nine.length), ...rest.map(unmeasured)], rest),
    ],
    'Nine spots, with the phase thrown away': [bySpots(withoutPhase(nine), withoutPhase(others))],
  };
}

export function simulatedStudies(rooms: readonly SimulatedRoom[]): Record<string, Outcome[]> {
  const each = (of: (room: SimulatedRoom) => Outcome): Outcome[] => rooms.map(of);
  const misplaced = (room: SimulatedRoom): Layout => ({ ...room, antennas: room.misplaced });
  return {
    'No spot': each((room) => study(room, room.spread.map(unmeasured), room.spread)),
    'No spot, and only eight tags': each((room) => study(room, room.spread.slice(0, 8).map(unmeasured), room.spread)),
    'No spot, and bunched tags': each((room) =>
      study(room, room.bunched.map(unmeasured), [...room.bunched, ...room.spread]),
    ),
    'No spot, and one antenna misplaced': each((room) =>
      study(misplaced(room), room.spread.map(unmeasured), room.spread),
    ),
    'Three spots, and bunched tags': each((room) =>
      study(
        room,
        [...room.spread.slice(0, 3), ...room.bunched.map(unmeasured)],
        [...room.bunched, ...room.spread.slice(3)],
      ),
    ),
    'Nine spots': each((room) => study(room, room.spread.slice(0, 9), room.spread.slice(9))),
    'Nine spots, and one antenna misplaced': each((room) =>
      study(misplaced(room), room.spread.slice(0, 9), room.spread.slice(9)),
    ),
  };
}

/** Prints a Markdown table with a row for each study. */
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
