import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Place, Read } from '@tagrange/contract';
import { toPlainJson } from '@tagrange/readers';
import { CLUTTER, simulateSite } from '@tagrange/simulator';
import { connectAsync } from 'mqtt';
import { scratch } from './command';
import { csvFile } from './feed';
import { type Served, serve } from './serve';
import { until } from './until';

const BOUNDS_M: [Place, Place] = [
  [0, 0],
  [8, 6],
];
const ANTENNAS = [
  { port: 1, positionM: [0.2, 0.2] },
  { port: 2, positionM: [7.8, 0.2] },
  { port: 3, positionM: [4, 5.8] },
];

/** A small simulated room with few echoes, for tests of what is shown and not of how accurate it is. */
export const room = simulateSite({
  seed: 5,
  reader: 'dock',
  antennas: ANTENNAS,
  boundsM: BOUNDS_M,
  clutter: CLUTTER.mild / 2,
  readsPerS: 15,
  tagSpread: 0.2,
});

export const ROOM_CONFIG = {
  staleAfterS: 3600,
  readers: [{ name: 'dock', antennas: ANTENNAS }],
  room: { boundsM: BOUNDS_M },
};

/** Serves a config, with other files beside it. */
export function serveWith(config: object, files: Record<string, string> = {}): Promise<Served> {
  const cwd = scratch();
  for (const [name, text] of Object.entries({ ...files, 'tagrange.yaml': JSON.stringify(config) })) {
    writeFileSync(join(cwd, name), text);
  }
  return serve(['--config', 'tagrange.yaml'], { cwd });
}

export async function publishText(served: Served, topic: string, text: string): Promise<void> {
  const client = await connectAsync(served.brokerUrl);
  await client.publishAsync(topic, text, { qos: 1 });
  await client.endAsync();
}

/** Resolves once the reads are stored. */
export async function sendReads(served: Served, reads: Read[]): Promise<void> {
  const before = (await served.status()).reads;
  await publishText(served, 'tagrange/reads/dock', reads.map(toPlainJson).join('\n'));
  await until('the reads to be stored', async () => (await served.status()).reads >= before + reads.length);
}

/** The path of a CSV file that calibrates every antenna at four distances. */
export function calibrationCsv(): string {
  const reads = ANTENNAS.flatMap(({ port }) =>
    [1, 2.5, 4, 5.5].flatMap((distanceM, index) =>
      room.scan({ epc: 'CA11', antenna: port, distanceM, measured: true, startUs: 1.7e15 + index * 1e8 }),
    ),
  );
  return csvFile(reads);
}

/** One sweep of a tag by every antenna, which began `agoS` ago. */
export function sweep(epc: string, positionM: Place, agoS = 10): Read[] {
  const startUs = (Date.now() - agoS * 1000) * 1000;
  return ANTENNAS.flatMap(({ port }) => room.scan({ epc, antenna: port, positionM, startUs }));
}

/** One read each of the tags E210000, E210001 and so on. */
export function manyTags(count: number): Read[] {
  const [read] = room.scan({ distanceM: 2 });
  return Array.from({ length: count }, (_, index) => ({ ...read, epc: `E2${10_000 + index}` }));
}
