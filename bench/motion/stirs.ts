/** What the stir detector costs, how often it is wrong, and how soon it notices. All reads are simulated. */
import type { Read } from '@tagrange/contract';
import { Random } from '@tagrange/model/numerics';
import { StirDetector } from '@tagrange/tracking';
import { PORTS, placesM, stockroom } from '../service/stockroom';
import { percentile } from '../service/usage';

const TAGS = 10_000;
const [WARM_UP_S, AFTER_S] = [300, 30];
/** One tag in this many is put elsewhere after the warm-up. Half of those are then read as often as a tag in a hand. */
const MOVED_EVERY = 20;
const HANDLED_READS_PER_S = 40;

export function stirs(): void {
  const places = placesM(30).map((positionM) =>
    PORTS.map((antenna) => {
      const reads = stockroom.scan({ epc: 'B1', antenna, positionM, durationS: 40 });
      return stockroom.hopTableMhz.map((channelMhz) => reads.filter(({ frequencyMhz }) => frequencyMhz === channelMhz));
    }),
  );
  const [random, detector] = [new Random(1), new StirDetector()];
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random.uniform() * items.length)];
  const epcs = Array.from({ length: TAGS }, (_, tag) => String(tag));
  const noticedS = new Map<number, number>();
  let [busyMs, count, falseStirs, falseSuspects] = [0, 0, 0, 0];
  for (let tick = 0; tick < 5 * (WARM_UP_S + AFTER_S); tick++) {
    const [timeS, batch] = [tick / 5, [] as Read[]];
    const hasMoved = (tag: number): boolean => timeS >= WARM_UP_S && tag % MOVED_EVERY === 0;
    epcs.forEach((epc, tag) => {
      const isHandled = hasMoved(tag) && tag % (2 * MOVED_EVERY) === 0;
      for (let left = isHandled ? HANDLED_READS_PER_S / 5 : Number(random.uniform() < 0.2); left > 0; left--) {
        const channels = pick(places[(tag + (hasMoved(tag) ? 13 : 0)) % places.length]);
        const read = pick(channels[tick % channels.length]);
        if (read) batch.push({ ...read, epc, timeUs: 1e6 * timeS });
      }
    });
    const before = process.cpuUsage();
    const found = detector.add(batch, 1000 * timeS);
    busyMs += process.cpuUsage(before).user / 1000;
    count += batch.length;
    falseStirs += found.stirs.filter(({ epc }) => !hasMoved(Number(epc))).length;
    for (const tag of found.suspects.map(Number)) {
      if (!hasMoved(tag)) falseSuspects++;
      else if (!noticedS.has(tag)) noticedS.set(tag, timeS + 0.2 - WARM_UP_S);
    }
  }
  const perS = (total: number): string => (total / (WARM_UP_S + AFTER_S)).toFixed(2);
  console.log(`${TAGS} still tags, each read once a second: ${((1000 * busyMs) / count).toFixed(2)} µs a read`);
  console.log(`  in vain, each second: ${perS(falseStirs)} tags followed, and ${perS(falseSuspects)} fitted early`);
  for (const [label, first] of [
    [`${HANDLED_READS_PER_S} times a second`, 0],
    ['once a second', MOVED_EVERY],
  ] as const) {
    const waitsS = Array.from(
      { length: TAGS / MOVED_EVERY / 2 },
      (_, i) => noticedS.get(first + 2 * MOVED_EVERY * i) ?? Infinity,
    );
    const [medianS, mostS] = [0.5, 0.99].map((share) => percentile(waitsS, share).toFixed(1));
    console.log(`  a moved tag that is read ${label} is noticed after a median of ${medianS} s, and 99% by ${mostS} s`);
  }
}
