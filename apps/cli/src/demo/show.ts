import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SimulatedSite } from '@tagrange/simulator';
import { print } from '../output';
import type { Service } from '../service';
import { calibrate } from './calibrate';
import { compare, distanceTable, positionTable } from './comparison';
import type { SimulatedReader } from './reader';
import { CALIBRATION_TAG, TAGS } from './room';
import { placeAt, TURN_S, walkStartS } from './walks';

/** The tags have been lying there for two sweeps when the demo first looks. */
const HEAD_START_MS = 20_000;
const REPORT_EVERY_MS = 1000;

export interface Stage {
  service: Service;
  room: SimulatedSite;
  reader: SimulatedReader;
  options: { json?: boolean; stopAfter?: number };
  stopped: AbortSignal;
}

function say({ options }: Stage, ...lines: string[]): void {
  (options.json ? process.stderr : process.stdout).write(`${lines.join('\n')}\n`);
}

export async function show(stage: Stage): Promise<void> {
  const { service, room, reader, options, stopped } = stage;
  const { site, httpUrl, brokerUrl } = service;
  say(
    stage,
    'Everything here is simulated: an 8 by 6 m room with mild echoes, four antennas, and their tags.',
    `The service is the real one, on a temporary database. The simulated reader publishes to ${brokerUrl}`,
    `\nDashboard: ${httpUrl}\n`,
    `Calibrating with a tag at ${CALIBRATION_TAG.stopsM.length} measured distances. Fitting four antennas takes a few seconds each.`,
  );
  if (!stopped.aborted) await Promise.race([calibrate(site, room, reader), once(stopped, 'abort')]);
  if (stopped.aborted) return;

  const beganMs = site.now();
  await reportTags(stage, beganMs, beganMs - HEAD_START_MS, beganMs);
  const first = await compare(site, room, 0);
  const text = (): string =>
    `Calibrated. Four other tags, beside the simulated truth:\n\n${distanceTable(first)}\n\n${positionTable(first)}`;
  print(options, { simulated: true, httpUrl, brokerUrl, ...first }, text);
  if (options.stopAfter === 0) return;
  say(stage, `\nA tag moves every ${TURN_S} s. Watch the map at ${httpUrl} and stop with Ctrl-C.`);
  await keepGoing(stage, beganMs);
}

async function reportTags({ reader }: Stage, beganMs: number, fromMs: number, toMs: number): Promise<void> {
  const report = ({ epc }: { epc: string }, tag: number): Promise<void> =>
    reader.report(epc, (timeMs) => placeAt(tag, (timeMs - beganMs) / 1000), fromMs, toMs);
  await Promise.all(TAGS.map(report));
}

async function keepGoing(stage: Stage, beganMs: number): Promise<void> {
  const { service, room, options, stopped } = stage;
  const endMs = beganMs + 1000 * (options.stopAfter ?? Number.POSITIVE_INFINITY);
  let turn = 0;
  for (let fromMs = beganMs; fromMs < endMs; ) {
    await sleep(REPORT_EVERY_MS);
    if (stopped.aborted) return;
    const nowMs = service.site.now();
    // A laptop that slept does not get the night's reads in one message.
    await reportTags(stage, beganMs, Math.max(fromMs, nowMs - HEAD_START_MS), nowMs);
    fromMs = nowMs;

    const elapsedS = (nowMs - beganMs) / 1000;
    // Just before the next walk, the last one has had time to settle.
    const settledTurns = Math.floor((elapsedS + 5 - walkStartS(0)) / TURN_S);
    if (settledTurns <= turn) continue;
    turn = settledTurns;
    const table = positionTable(await compare(service.site, room, elapsedS));
    say(stage, `\n${TAGS[(turn - 1) % TAGS.length].name} has moved (simulated):`, table);
  }
}
