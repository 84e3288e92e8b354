import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { type Child, startChild } from './children';
import { scratch } from './command';
import { findProgram, lacks } from './needs';
import { freePort, isListening } from './ports';
import { until } from './until';

export function lacksMosquitto(): boolean {
  return lacks('Mosquitto', findProgram('mosquitto'));
}

export interface Mosquitto {
  url: string;
  port: number;
  output(): string;
  /** SIGTERM lets it save its sessions, and SIGKILL makes it forget everything since it started. */
  stop(signal?: NodeJS.Signals): Promise<void>;
  /** Again, on the same port. */
  start(): Promise<void>;
}

/** On loopback, set up as docs/mqtt.md advises. `lines` add to its config. */
export async function startMosquitto(lines: string[] = ['allow_anonymous true']): Promise<Mosquitto> {
  const folder = scratch();
  const port = await freePort();
  const config = join(folder, 'mosquitto.conf');
  const advised = ['persistence true', 'max_queued_messages 1000000', 'set_tcp_nodelay true'];
  const local = [`user ${userInfo().username}`, `persistence_location ${folder}/`, `listener ${port} 127.0.0.1`];
  writeFileSync(config, `${[...advised, ...local, ...lines].join('\n')}\n`);

  let child: Child;
  async function start(): Promise<void> {
    child = startChild(findProgram('mosquitto') ?? 'mosquitto', ['-c', config]);
    await until('Mosquitto to listen', () => child.hasExited() || isListening(port));
    if (child.hasExited()) throw new Error(`Mosquitto did not start: ${child.output()}`);
  }
  await start();
  return {
    url: `mqtt://127.0.0.1:${port}`,
    port,
    output: () => child.output(),
    stop: async (signal) => void (await child.stop(signal)),
    start,
  };
}
