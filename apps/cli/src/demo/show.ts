import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type RoomOutcome, type SiteEvent, UserError } from '@tagrange/contract';
import { print } from '../output';
import type { Service } from '../service';
import { boxesLine, compare, distanceTable, positionTable } from './comparison';
import type { SimulatedReader } from './reader';
import { BOXES, GATE, TAGS } from './room';
import { TURN_S, walkStartS } from './walks';

/** The tags have been lying there for three sweeps when the demo first looks. */
const HEAD_START_MS = 30_000;
const REPORT_EVERY_MS = 250;

export interface Stage {
  service: Service;
  reader: SimulatedReader;
  options: { json?: boolean; stopAfter?: number };
  stopped: AbortSignal;
}

function say({ options }: Stage, ...lines: string[]): void {
  (options.json ? process.stderr : process.stdout).write(`${lines.join('\n')}\n`);
}

/** Lets the antennas hear the tags up to `heardMs`, and refits, as the service does every night. */
async function selfCalibrate({ service, reader }: Stage, heardMs: number): Promise<RoomOutcome> {
  await reader.report(heardMs, heardMs - HEAD_START_MS, heardMs);
  const { error, room } = await service.site.calibrating.refit({ trigger: 'command' });
  if (room?.outcome === 'promoted') return room;
  throw new UserError(`The demo could not calibrate: ${error ?? room?.reason}`);
}

export async function show(stage: Stage): Promise<void> {
  const { service, reader, options, stopped } = stage;
  const { site, httpUrl, brokerUrl } = service;
  say(
    stage,
    `Everything here is simulated: an 8 by 6 m room with mild echoes, four antennas and ${TAGS.length + BOXES.length} tags.`,
    `The service is the real one, on a temporary database. The simulated reader publishes to ${brokerUrl}`,
    `\nDashboard: ${httpUrl}\n`,
    'The service is told where the walls and the antennas are, and calibrates itself from the tags that lie about.',
  );
  if (stopped.aborted) return;
  const heardMs = site.now();
  const room = await Promise.race([selfCalibrate(stage, heardMs), once(stopped, 'abort').then(() => null)]);
  if (!room) return;

  const first = await compare(site, reader.room, 0);
  const text = (): string =>
    [
      ['Calibrated. Nothing was measured: no tag was put at a known place or distance.', ...room.warnings].join('\n'),
      `${TAGS.length} of the tags, beside the simulated truth:`,
      distanceTable(first),
      positionTable(first),
      boxesLine(first),
    ].join('\n\n');
  print(options, { simulated: true, httpUrl, brokerUrl, room, ...first }, text);
  if (options.stopAfter === 0) return;
  say(
    stage,
    `\nA tag moves every ${TURN_S} s. First, in ${walkStartS(0)} s, "${TAGS[0].name}" is carried through the gate "${GATE.name}".`,
    `Watch the map at ${httpUrl} and stop with Ctrl-C.`,
  );
  const unwatch = site.events.watch((events) => tellOfCrossings(stage, events));
  await keepGoing(stage, heardMs).finally(unwatch);
}

function tellOfCrossings(stage: Stage, events: SiteEvent[]): void {
  for (const event of events) {
    if (event.event !== 'crossed') continue;
    say(stage, `\n${event.name} crossed the gate "${event.gate}", ${event.direction.replaceAll('-', ' ')}.`);
  }
}

async function keepGoing(stage: Stage, heardMs: number): Promise<void> {
  const { service, reader, options, stopped } = stage;
  const beganMs = service.site.now();
  const endMs = beganMs + 1000 * (options.stopAfter ?? Number.POSITIVE_INFINITY);
  let turn = 0;
  for (let fromMs = heardMs; fromMs < endMs; ) {
    await sleep(REPORT_EVERY_MS);
    if (stopped.aborted) return;
    const nowMs = service.site.now();
    // A laptop that slept does not get the night's reads in one message.
    await reader.report(beganMs, Math.max(fromMs, nowMs - HEAD_START_MS), nowMs);
    fromMs = nowMs;

    const elapsedS = (nowMs - beganMs) / 1000;
    // Just before the next walk, the last one has had time to settle.
    const settledTurns = Math.floor((elapsedS + 5 - walkStartS(0)) / TURN_S);
    if (settledTurns <= turn) continue;
    turn = settledTurns;
    const table = positionTable(await compare(service.site, reader.room, elapsedS));
    say(stage, `\n${TAGS[(turn - 1) % TAGS.length].name} has moved (simulated):`, table);
  }
}
