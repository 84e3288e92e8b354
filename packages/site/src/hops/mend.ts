/** Gives stored reads the frequencies of a hop table, but not those that were read under another order. */
import { judgeHopTable, type Verdict } from '@tagrange/ranging';
import { ALL_TIME, type LinkedScan, type Mending, type Span } from '@tagrange/store';
import type { Context } from '../context';
import { scansOf, withReads } from './stored-scans';

/** This many scans are judged at a time, and then more of those between two that disagree. */
const PROBES = 60;

export interface Mended {
  /** How many reads changed. */
  mended: number;
  /** Where still tags show that the reader had another order. The reads there stay as they were. */
  leftAlone: Span[];
}

interface Judged {
  at: number;
  verdict: Verdict;
}

/** The scans that can tell, in order. */
async function probe(from: number, to: number, judge: (at: number) => Promise<Verdict>): Promise<Judged[]> {
  const step = Math.max(1, Math.ceil((to - from) / PROBES));
  const found: Judged[] = [];
  for (let next = from; next < to + step - 1; next += step) {
    const at = Math.min(next, to - 1);
    const verdict = await judge(at);
    if (verdict === 'unknown') continue;
    const before = found.at(-1);
    if (step > 1 && before && before.verdict !== verdict) found.push(...(await probe(before.at + 1, at, judge)));
    found.push({ at, verdict });
  }
  return found;
}

/** Each run of misfits, widened to the scans that fit on either side. */
function spansOfOtherOrders(scans: LinkedScan[], judged: Judged[], whole: Span): Span[] {
  const fitting = judged.filter(({ verdict }) => verdict === 'fits').map(({ at }) => scans[at]);
  // A reader has one order at a time, so a misfit in the middle of a scan that fits is only a noisy one.
  const isOutvoted = ({ startUs, endUs }: LinkedScan): boolean =>
    fitting.some((fit) => fit.startUs <= (startUs + endUs) / 2 && (startUs + endUs) / 2 <= fit.endUs);
  const kept = judged.filter(({ at, verdict }) => verdict === 'fits' || !isOutvoted(scans[at]));
  const spans: Span[] = [];
  let fromUs = whole.fromUs;
  for (const [i, { at, verdict }] of kept.entries()) {
    const next = kept[i + 1];
    if (verdict === 'fits') fromUs = Math.max(fromUs, scans[at].endUs + 1);
    else if (next?.verdict !== 'misfits') spans.push({ fromUs, toUs: next ? scans[next.at].startUs - 1 : whole.toUs });
  }
  return spans.filter((span) => span.fromUs <= span.toUs);
}

export async function mendReads(context: Context, mending: Mending): Promise<Mended> {
  const { reader, hopTableMhz, span: whole = ALL_TIME } = mending;
  const scans = await scansOf(context, { reader, span: whole });
  const judge = async (at: number): Promise<Verdict> =>
    judgeHopTable((await withReads(context, scans[at], whole)).reads, hopTableMhz);
  const leftAlone = spansOfOtherOrders(scans, await probe(0, scans.length, judge), whole);
  let mended = 0;
  for (let i = 0; i <= leftAlone.length; i++) {
    const span = {
      fromUs: i > 0 ? leftAlone[i - 1].toUs + 1 : whole.fromUs,
      toUs: i < leftAlone.length ? leftAlone[i].fromUs - 1 : whole.toUs,
    };
    if (span.fromUs <= span.toUs)
      mended += await context.store.reads.mendFrequencies({ reader, hopTableMhz, span }, context.now());
  }
  return { mended, leftAlone };
}
