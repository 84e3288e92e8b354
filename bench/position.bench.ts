/** Position error and coverage in simulated rooms. `npm run bench -- position 10` runs ten rooms of each clutter. */
import { join } from 'node:path';
import type { Read } from '@tagrange/contract';
import type { MeasuredScan } from '@tagrange/ranging';
import { openRecording } from '@tagrange/readers';
import { CLUTTER } from '@tagrange/simulator';
import { dataDir, lacksRealData } from '../test/support/needs';
import { echoRoomCases } from './position/echo-rooms';
import { holdOut, labErrorCases } from './position/lab-rooms';
import type { Case } from './position/room';
import { scorePositions } from './position/score';

const ROOMS = Number(process.argv[2] ?? 2);
const TAGS_A_ROOM = 50;
const LAB_ERROR_ROOMS = 2000;

async function labScans(): Promise<MeasuredScan[]> {
  const reads: Read[] = [];
  for await (const batch of (await openRecording(join(dataDir, 'lab.csv'), {})).batches()) reads.push(...batch.reads);
  return [...new Set(reads.map(({ distanceM }) => Number(distanceM)))].map((distanceM) => ({
    epc: reads[0].epc,
    distanceM,
    reads: reads.filter((read) => read.distanceM === distanceM),
  }));
}

function report(name: string, cases: Case[]): void {
  const score = scorePositions(cases);
  const metres = (valueM: number): string => `${valueM.toFixed(2)} m`;
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const cells = [
    score.tags,
    ...[score.rangingMaeM, score.medianM, score.worstTenthM, score.medianRadiusM].map(metres),
    ...[score.inRegion, score.inCircle, score.ok].map(percent),
    `${score.cpuMs.toFixed(1)} ms`,
  ];
  console.log(`| ${name} | ${cells.join(' | ')} |`);
}

console.log('All rooms are simulated.\n');
console.log(
  '| case | tags | mean ranging error | median error | 90th percentile | median radius | in region | in circle | `ok` | CPU a tag |',
);
console.log(`${'|---'.repeat(10)}|`);
if (!lacksRealData()) {
  const lab = holdOut(await labScans());
  const cases = labErrorCases(lab, LAB_ERROR_ROOMS, false);
  report("Lab's errors, four antennas", cases);
  report("Lab's errors, one of four wrong", labErrorCases(lab, LAB_ERROR_ROOMS, true));
  for (const [name, count] of Object.entries({ three: 3, two: 2 })) {
    report(
      `Lab's errors, ${name} antennas`,
      cases.map((one) => ({ ...one, heard: one.heard.slice(0, count) })),
    );
  }
}
for (const name of ['mild', 'office', 'lab'] as const) {
  const seeds = Array.from({ length: ROOMS }, (_, i) => i + 1);
  report(
    `Traced echoes, ${name} clutter`,
    seeds.flatMap((seed) => echoRoomCases(seed, CLUTTER[name], TAGS_A_ROOM)),
  );
}
