/** Calibrates a room and places its tags with the built command, as a user would. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Estimate, Position, Read, Refit } from '@tagrange/contract';
import type { Trial } from '@tagrange/position';
import { plainCsv } from '@tagrange/readers';
import { scratch, tagrangeJson } from '../../test/support/command';
import { slantM } from './room';
import type { Layout, Outcome, Recorded } from './surveys';

/** A new folder whose tagrange.yaml describes the room. */
export function siteFolder({ antennas, boundsM }: Layout, selfCalibrate: boolean, cwd: string = scratch()): string {
  const ports = antennas.map(({ antenna, positionM }) => ({ port: antenna, positionM }));
  const config = { readers: [{ name: antennas[0].reader, antennas: ports }], room: { boundsM, selfCalibrate } };
  writeFileSync(join(cwd, 'tagrange.yaml'), JSON.stringify(config));
  return cwd;
}

/** The path of a new plain CSV file that has the columns of spots. */
export function spotsFile(reads: readonly Read[]): string {
  const { header, row } = plainCsv({ places: true, channelIndexes: false, readCounts: false, powers: false });
  const file = join(scratch(), 'reads.csv');
  writeFileSync(file, [header, ...reads.map(row), ''].join('\n'));
  return file;
}

export function trialAt(position: Position | undefined, { placeM }: Pick<Recorded, 'placeM'>): Trial | null {
  return position?.positionM
    ? { errorM: slantM(position.positionM, placeM), radius95M: Number(position.radius95M) }
    : null;
}

/** Each scored recording is imported without its place, under an EPC of its own, so nothing is known of its tag. */
export async function studyByCommand(
  layout: Layout,
  spots: readonly Recorded[],
  scored: readonly Recorded[],
  selfCalibrate: boolean,
): Promise<Outcome & { estimates: Estimate[] }> {
  const cwd = siteFolder(layout, selfCalibrate);
  const epcs = scored.map((_, i) => `CD${String(i).padStart(4, '0')}`);
  const measured = spots.flatMap(({ reads, placeM }) => reads.map((read) => ({ ...read, placeM })));
  const unmeasured = scored.flatMap(({ reads }, i) =>
    reads.map((read) => ({ ...read, epc: epcs[i], placeM: undefined })),
  );
  await tagrangeJson(['import', spotsFile([...measured, ...unmeasured])], { cwd });
  const { room } = await tagrangeJson<Refit>(['refit'], { cwd });
  const positions = await tagrangeJson<Position[]>(['position'], { cwd });
  const byEpc = new Map(positions.map((position) => [position.epc, position]));
  return {
    trials: scored.map((recorded, i) => trialAt(byEpc.get(epcs[i]), recorded)),
    warnings: room?.warnings ?? [],
    estimates: await tagrangeJson<Estimate[]>(['distance'], { cwd }),
  };
}
