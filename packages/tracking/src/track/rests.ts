/**
 * A tag at rest repeats its phase whenever the reader comes back to a channel. That needs no frequency, so it holds
 * where the phase cannot be followed: with a hop table that is wrong or unknown, or with few reads in a dwell.
 */
import type { LinkRead } from '../read';

export interface Rest {
  fromUs: number;
  toUs: number;
}

interface Revisit {
  earlierUs: number;
  timeUs: number;
  /** For rest, against a move. */
  logEvidence: number;
}

const SAME_PHASE_RAD = 0.35;
/** How often a revisit agrees, at rest and by chance. */
const AGREEING = { atRest: 0.75, byChance: (2 * SAME_PHASE_RAD) / Math.PI };
/** What it costs, in log evidence, for a rest to begin or to end. */
const SWITCH = 4;
const NEW_VISIT_US = 1e6;
/** Beside a move, a revisit or two can agree by chance. */
const EDGE_REVISITS = 2;
/** A gap this short within one rest, or half as short at an end of the run, belongs to it. */
const JOIN_US = 2e6;

/** Compares the first read of each visit, since a later one may straddle the next hop. */
function revisitsOf(reads: readonly LinkRead[]): Revisit[] {
  const visits = new Map<number, { timeUs: number; phaseRad: number; lastUs: number }>();
  const revisits: Revisit[] = [];
  for (const { timeUs, phaseRad, channelIndex, frequencyMhz } of reads) {
    const channel = channelIndex ?? frequencyMhz;
    if (channel === null || phaseRad === null) continue;
    const earlier = visits.get(channel);
    if (earlier && timeUs - earlier.lastUs < NEW_VISIT_US) {
      earlier.lastUs = timeUs;
      continue;
    }
    visits.set(channel, { timeUs, phaseRad, lastUs: timeUs });
    if (!earlier) continue;
    const { atRest, byChance } = AGREEING;
    const agrees = Math.abs(Math.sin(phaseRad - earlier.phaseRad)) < Math.sin(SAME_PHASE_RAD);
    const logEvidence = Math.log(agrees ? atRest / byChance : (1 - atRest) / (1 - byChance));
    revisits.push({ earlierUs: earlier.timeUs, timeUs, logEvidence });
  }
  // Some readers that do not measure phase report a constant.
  return new Set([...visits.values()].map(({ phaseRad }) => phaseRad)).size > 1 ? revisits : [];
}

/** The stretches of revisits that agree, on the likeliest path between rest and move (Viterbi). */
function agreeingStretches(revisits: readonly Revisit[]): Revisit[][] {
  let lead = -SWITCH;
  const leads = revisits.map(({ logEvidence }) => {
    lead = Math.max(-SWITCH, Math.min(SWITCH, lead)) + logEvidence;
    return lead;
  });
  const stretches: Revisit[][] = [];
  let isResting = false;
  for (let i = revisits.length - 1; i >= 0; i--) {
    const wasResting: boolean = isResting;
    isResting = leads[i] > (i === revisits.length - 1 ? 0 : wasResting ? -SWITCH : SWITCH);
    if (isResting && !wasResting) stretches.push([]);
    if (isResting) stretches[stretches.length - 1].push(revisits[i]);
  }
  return stretches.map((stretch) => stretch.reverse());
}

/** The times for which one link's reads, in time order, show the tag at rest. Two that overlap may be of two places. */
export function restsIn(reads: readonly LinkRead[]): Rest[] {
  const revisits = revisitsOf(reads);
  return agreeingStretches(revisits).flatMap((whole): Rest[] => {
    const [opens, closes] = [whole[0] === revisits[0], whole.at(-1) === revisits.at(-1)];
    const stretch = whole.slice(opens ? 0 : EDGE_REVISITS, closes ? undefined : -EDGE_REVISITS);
    if (stretch.length === 0) return [];
    const [first, last] = [stretch[0], stretch[stretch.length - 1]];
    const fromUs = first.earlierUs - (opens ? JOIN_US / 2 : 0);
    const toUs = last.timeUs + (closes ? JOIN_US / 2 : 0);
    if (first.timeUs - last.earlierUs < JOIN_US) return [{ fromUs, toUs }];
    return [
      { fromUs, toUs: last.earlierUs },
      { fromUs: first.timeUs, toUs },
    ];
  });
}
