import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Status } from '@tagrange/contract';
import { type Child, startChild } from './children';
import { bin, type CommandOptions, scratch } from './command';
import { until } from './until';

export interface Served extends Child {
  cwd: string;
  httpUrl: string;
  brokerUrl: string;
  /** The JSON of a route. Any status but 200 throws. */
  get<T = unknown>(path: string): Promise<T>;
  status(): Promise<Status>;
  isReady(): Promise<boolean>;
}

export interface ServeOptions extends CommandOptions {
  /** False to return without waiting for /healthz. */
  ready?: boolean;
}

/** Starts the built `tagrange serve` on free ports, unless `args` name others. */
export async function serve(args: string[] = [], options: ServeOptions = {}): Promise<Served> {
  const { cwd = scratch(), ready = true } = options;
  const command = [options.bin ?? bin, 'serve', '--json', '--mqtt-port', '0', '--http-port', '0', ...args];
  const child = startChild(process.execPath, command, { cwd, env: { ...process.env, ...options.env } });
  const greeting = (): string | undefined => /^\{"roles".*\}$/m.exec(child.output())?.[0];
  await until('serve to start', () => child.hasExited() || greeting());
  if (child.hasExited()) throw new Error(`serve did not start: ${child.output()}`);
  const { httpUrl, brokerUrl } = JSON.parse(greeting() ?? '');

  async function get<T>(path: string): Promise<T> {
    const response = await fetch(new URL(path, httpUrl));
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
    return (await response.json()) as T;
  }
  const isReady = (): Promise<boolean> => get('/healthz').then(Boolean, () => false);
  if (ready) await until('/healthz', isReady);
  return { ...child, cwd, httpUrl, brokerUrl, get, status: () => get('/api/status'), isReady };
}

/** A new folder with this `tagrange.yaml`, to pass as `cwd`. */
export function configured(yaml: string): string {
  const folder = scratch();
  writeFileSync(join(folder, 'tagrange.yaml'), yaml);
  return folder;
}
