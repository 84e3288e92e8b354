/** Position error and coverage in the real room, from no spot up to nine. */
import { studyByCommand } from './position/by-command';
import { REAL_ROOM, realSpots, withoutPhase } from './position/real-room';
import { reportStudies, study } from './position/studies';
import { listener, type Outcome } from './position/surveys';

const [nine, others] = [await realSpots('nine.csv'), await realSpots('others.csv')];

/** Nine choices of so many spots, in which every spot is used equally often. These skip the command, to save time. */
function fewer(count: number): Outcome[] {
  return nine.map((_, first) => {
    const spots = Array.from({ length: count }, (_, i) => nine[(first + 2 * i) % nine.length]);
    const hear = listener(REAL_ROOM, spots);
    const strangers = others.map((recorded) => ({ ...hear(recorded), kind: 'unknown' }));
    return study(REAL_ROOM, spots.map(hear), strangers);
  });
}

const unmeasured = await studyByCommand(REAL_ROOM, [], [...nine, ...others], true);
reportStudies({
  'No spot: all 36 places unmeasured': [unmeasured],
  'One spot': fewer(1),
  'Three spots': fewer(3),
  'Five spots': fewer(5),
  'Nine spots': [await studyByCommand(REAL_ROOM, nine, others, false)],
  'Nine spots, and self-calibration': [await studyByCommand(REAL_ROOM, nine, others, true)],
  'Nine spots, and no phase': [
    await studyByCommand(REAL_ROOM, nine.map(withoutPhase), others.map(withoutPhase), false),
  ],
});

const statuses = unmeasured.estimates.map(({ status }) => status);
const moving = statuses.filter((status) => status === 'moving').length;
const refused = statuses.filter((status) => status !== 'ok').length - moving;
console.log(`\nLinks of still tags: ${statuses.length}. Called moving: ${moving}. Refused otherwise: ${refused}.`);
