/** Groups a tag's scans at several antennas into its stays. */
import { formatTime } from '@tagrange/contract';
import { antennaKey, overlapping } from '@tagrange/position';
import type { LinkedScan } from '@tagrange/store';

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

/** A scan that was cut at one antenna, while others heard the tag stay put, leaves a piece that is no stay of its own. */
function isFragment(stay: readonly LinkedScan[], next: readonly LinkedScan[]): boolean {
  const middleUs = (stay[0].startUs + stay[0].endUs) / 2;
  return stay.length === 1 && next.filter(({ startUs, endUs }) => startUs < middleUs && middleUs < endUs).length >= 2;
}

/** One tag's stays, newest first. Each is what a position would have combined, had it been asked for at the time. */
export function staysOf<Scan extends LinkedScan>(scans: readonly Scan[]): Scan[][] {
  const waiting = groupBy(
    scans.toSorted((a, b) => a.startUs - b.startUs || a.skip - b.skip),
    antennaKey,
  );
  const stays: Scan[][] = [];
  for (;;) {
    const newest = waiting.flatMap((ofAntenna) => {
      const scan = ofAntenna.at(-1);
      if (!scan) return [];
      const estimate = { reader: scan.reader, start: formatTime(scan.startUs), end: formatTime(scan.endUs) };
      return { ofAntenna, estimate, arrivalMs: scan.arrivalMs };
    });
    if (newest.length === 0) return stays;
    const stay = overlapping(newest).map(({ ofAntenna }) => ofAntenna.pop() as Scan);
    if (!isFragment(stay, stays.at(-1) ?? [])) stays.push(stay);
  }
}
