/** How fast one core turns simulated reads, as messages and as a CSV file, into checked reads. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatTime, type Read } from '@tagrange/contract';
import { decodeMessage, openRecording, PLAIN_CSV_HEADER, toPlainCsvRow, toPlainJson } from '@tagrange/readers';
import { simulateSite } from '@tagrange/simulator';

const ROUNDS = 30;
const reads = simulateSite({ seed: 1 }).scan({ epc: '30F1A2B3C4D5E6F7FBFF0001', distanceM: 3, durationS: 330 });

function asImpinj({ epc, timeUs, frequencyMhz, phaseRad, rssiDbm }: Read): string {
  const tagInventoryEvent = {
    epc: Buffer.from(epc, 'hex').toString('base64url'),
    antennaPort: 1,
    frequency: 1000 * Number(frequencyMhz),
    phaseAngle: Number(((Number(phaseRad) * 180) / Math.PI).toFixed(2)),
    peakRssiCdbm: 100 * Number(rssiDbm),
  };
  return JSON.stringify({ timestamp: formatTime(timeUs), eventType: 'tagInventory', tagInventoryEvent });
}

function batchesOf(lines: string[]): string[][] {
  return Array.from({ length: Math.ceil(lines.length / 100) }, (_, i) => lines.slice(100 * i, 100 * (i + 1)));
}

/** `round` decodes every read once, and returns how many it got. */
async function measure(name: string, round: () => number | Promise<number>): Promise<void> {
  await round();
  const before = process.cpuUsage();
  for (let i = 0; i < ROUNDS; i++) if ((await round()) !== reads.length) throw new Error(`${name} lost reads.`);
  const { user, system } = process.cpuUsage(before);
  const perS = (1e6 * ROUNDS * reads.length) / (user + system);
  console.log(`${name.padEnd(28)}${Math.round(perS).toLocaleString('en-US').padStart(10)} reads a CPU second`);
}

const plain = reads.map(toPlainJson);
for (const [name, texts] of Object.entries({
  'plain, one a message': plain,
  'plain, arrays of 100': batchesOf(plain).map((lines) => `[${lines.join(',')}]`),
  'plain, 100 JSON lines': batchesOf(plain).map((lines) => lines.join('\n')),
  'Impinj, one a message': reads.map(asImpinj),
})) {
  const payloads = texts.map((text) => Buffer.from(text));
  await measure(name, () =>
    payloads.reduce((sum, bytes) => sum + decodeMessage(bytes, { arrivalUs: 0 }).reads.length, 0),
  );
}

const folder = mkdtempSync(join(tmpdir(), 'tagrange-bench-'));
try {
  const path = join(folder, 'reads.csv');
  writeFileSync(path, `${[PLAIN_CSV_HEADER, ...reads.map(toPlainCsvRow)].join('\n')}\n`);
  const recording = await openRecording(path);
  await measure('plain CSV file', async () => {
    let count = 0;
    for await (const batch of recording.batches()) count += batch.reads.length;
    return count;
  });
} finally {
  rmSync(folder, { recursive: true });
}
