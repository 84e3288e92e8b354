/**
 * A whole `tagrange serve` on SQLite with many still tags at four antennas, which are read in turn. After a
 * warm-up, one tag a second is put somewhere else. Every other one of those is from then on read as often as a tag in
 * someone's hand. All reads are simulated.
 *
 *     npm run bench -- stockroom [--tags 10000] [--reads-a-second 10000] [--warm-up 300] [--seconds 60]
 *                                [--beside ../other-checkout]
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { Estimate, Read } from '@tagrange/contract';
import { Random } from '@tagrange/model/numerics';
import { endClients, mqttClient } from '../test/support/clients';
import { serve } from '../test/support/serve';
import { BESIDE, compare } from './service/contenders';
import { epcOf } from './service/live-tags';
import { sendLoad } from './service/load';
import { calibratedStockroom, PORTS, placesM, stockroom } from './service/stockroom';
import { cpuS, peakMb, percentile } from './service/usage';

const DWELL_US = 200_000;
/** At all its antennas together, for this long. */
const HANDLED = { readsPerS: 40, forS: 20 };
/** After the last move. */
const COOL_DOWN_S = 30;
const { values: flags } = parseArgs({
  options: {
    tags: { type: 'string', default: '10000' },
    'reads-a-second': { type: 'string', default: '10000' },
    'warm-up': { type: 'string', default: '300' },
    seconds: { type: 'string', default: '60' },
    ...BESIDE,
  },
});
const readsPerS = Number(flags['reads-a-second']);
const [tags, warmUpS, moves] = [flags.tags, flags['warm-up'], flags.seconds].map(Number);

/** Tags share these places' reads, by antenna and channel, since simulating a read costs more than ingesting it. */
const places = placesM(60).map((positionM) => ({
  positionM,
  reads: PORTS.map((antenna) => {
    const reads = stockroom.scan({ epc: 'B1', antenna, positionM, durationS: 40 });
    return stockroom.hopTableMhz.map((channelMhz) => reads.filter(({ frequencyMhz }) => frequencyMhz === channelMhz));
  }),
}));

interface Move {
  tag: number;
  atMs: number;
  isHandled: boolean;
  /** Until an estimate held a read from the new place, and until one gave the new distance and ruled out the old. */
  freshS: number;
  rightS: number;
}

const placeOf = (tag: number, hasMoved: boolean): (typeof places)[number] =>
  places[(tag + (hasMoved ? 31 : 0)) % places.length];

function feed(startMs: number, moved: Map<string, Move>): () => Read {
  const random = new Random(2);
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random.uniform() * items.length)];
  let [count, turn, handled] = [0, 0, [] as Move[]];
  return (): Read => {
    const timeUs = 1000 * startMs + Math.round((count * 1e6) / readsPerS);
    if (count++ % 100 === 0) {
      handled = [...moved.values()].filter(
        ({ isHandled, atMs }) => isHandled && 1000 * atMs <= timeUs && timeUs < 1000 * atMs + HANDLED.forS * 1e6,
      );
    }
    for (;;) {
      const isExtra = random.uniform() < (handled.length * HANDLED.readsPerS) / readsPerS;
      const tag = isExtra ? pick(handled).tag : turn++ % tags;
      const port = isExtra ? pick(PORTS) - 1 : (Math.floor(turn / tags) + tag) % PORTS.length;
      const epc = epcOf(tag);
      const channels = placeOf(tag, 1000 * (moved.get(epc)?.atMs ?? Infinity) <= timeUs).reads[port];
      // A round of the tags is a whole number of dwells, so without the tag's own shuffle it would see few channels.
      const dwell = Math.floor(timeUs / DWELL_US) + (isExtra ? 0 : Math.floor(random.uniform() * channels.length));
      const read = pick(channels[dwell % channels.length]);
      if (read) return { ...read, epc, timeUs };
    }
  };
}

function note(move: Move, { antenna, end, intervalM }: Estimate): void {
  if (Date.parse(end) < move.atMs) return;
  const waitedS = (Date.now() - move.atMs) / 1000;
  const holds = (hasMoved: boolean): boolean => {
    const truthM = stockroom.distanceM(antenna, placeOf(move.tag, hasMoved).positionM);
    return intervalM !== null && intervalM[0] <= truthM && truthM <= intervalM[1];
  };
  move.freshS = Math.min(move.freshS, waitedS);
  if (holds(true) && !holds(false)) move.rightS = Math.min(move.rightS, waitedS);
}

await compare(flags.beside, async (bin) => {
  const served = await serve([], { bin, cwd: await calibratedStockroom(bin) });
  const startMs = Date.now();
  const moved = new Map<string, Move>();
  for (let i = 0; i < moves; i++) {
    const tag = (i * 7919) % tags;
    const atMs = startMs + 1000 * (warmUpS + i) + ((i * 379) % 1000);
    moved.set(epcOf(tag), { tag, atMs, isHandled: i % 2 === 0, freshS: Infinity, rightS: Infinity });
  }
  const updatedMs = new Map<string, number>();
  const subscriber = await mqttClient(served.brokerUrl);
  await subscriber.subscribeAsync('tagrange/distance/+/dock/+');
  subscriber.on('message', (topic, payload) => {
    const epc = topic.split('/')[2];
    const move = moved.get(epc);
    if (move) note(move, JSON.parse(String(payload)));
    updatedMs.set(epc, Date.now());
  });

  const durationS = warmUpS + moves + COOL_DOWN_S;
  const sending = sendLoad(served.brokerUrl, {
    nextRead: feed(startMs, moved),
    readsPerS,
    perMessage: 100,
    durationS,
  });
  await sleep(1000 * warmUpS);
  const [warmMs, warmCpuS] = [Date.now(), cpuS(served.pid)];
  const sent = await sending;
  const cores = (1000 * (cpuS(served.pid) - warmCpuS)) / (Date.now() - warmMs);
  const agesS = Array.from(
    { length: tags },
    (_, tag) => (Date.now() - (updatedMs.get(epcOf(tag)) ?? -Infinity)) / 1000,
  );
  const memoryMb = peakMb(served.pid);
  await endClients();
  await served.stop();

  const spread = (values: number[]): string =>
    [0.5, 0.99].map((share) => percentile(values, share).toFixed(1)).join(', ');
  const waits = (isHandled: boolean, of: 'freshS' | 'rightS'): string =>
    spread([...moved.values()].filter((move) => move.isHandled === isHandled).map((move) => move[of]));
  return {
    'reads stored a second': Math.round(sent.readsPerS),
    'handled: to an estimate, s (median, p99)': waits(true, 'freshS'),
    'handled: to the new distance, s': waits(true, 'rightS'),
    'seldom read: to an estimate, s': waits(false, 'freshS'),
    'seldom read: to the new distance, s': waits(false, 'rightS'),
    'longest since any tag had an estimate, s': Math.round(percentile(agesS, 1)),
    'cores busy': Number(cores.toFixed(2)),
    'peak MB': Math.round(memoryMb),
  };
});
