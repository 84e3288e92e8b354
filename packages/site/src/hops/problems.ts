/** One tag's odd phase may be its own fault. When most of a reader's tags blame the hop table, it is the table. */
import type { Problem } from '@tagrange/contract';
import { NO_HOP_TABLE, WRONG_HOP_TABLE } from '@tagrange/ranging';
import type { Context } from '../context';

/** Estimates are looked at only if they are among this many of the newest. */
const NEWEST = 2000;
const REASONS = [WRONG_HOP_TABLE.reason, NO_HOP_TABLE.reason];

const CURE =
  'Keep some tags still before it, and run "tagrange hop-table --reader NAME --mend", which works out the table and ' +
  'mends the stored reads. Then set that table as its hopTableMhz.';
const WRONG =
  'Its hop table is wrong: the phase of its tags is steady within each channel, but does not follow frequency. ' +
  'If distances were right before, the reader has changed its order, as some do when they restart.';
const MISSING = 'It sends channel indexes, and has no hop table, so its tags get no distance.';

export async function hopTableProblems({ store, settings }: Context): Promise<Problem[]> {
  const outcomes = await store.health.newestOutcomes(REASONS, NEWEST);
  const suspects = new Set(outcomes.filter(({ reason }) => reason !== null).map(({ reader }) => reader));
  return [...suspects].sort().flatMap((name) => {
    const own = outcomes.filter(({ reader }) => reader === name);
    const lastMs = Math.max(...own.map(({ heardMs }) => heardMs));
    // A tag that left before the order changed still has its good estimate.
    const recent = own.filter(({ heardMs }) => heardMs >= lastMs - 1000 * settings.staleAfterS);
    const [wrong, missing] = REASONS.map((blame) => recent.filter(({ reason }) => reason === blame).length);
    if (wrong + missing <= recent.filter(({ hasSlope }) => hasSlope).length) return [];
    const [kind, cause] = wrong >= missing ? ['wrong-hop-table', WRONG] : ['no-hop-table', MISSING];
    return [{ kind, reader: name, message: `${cause} ${CURE}`, at: new Date(lastMs).toISOString() }];
  });
}
