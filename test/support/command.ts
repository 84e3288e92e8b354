import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from './needs';

export const bin = join(root, 'bin/tagrange.js');

let scratchRoot: string | undefined;

/** A new empty folder, removed when the process ends. */
export function scratch(): string {
  if (scratchRoot === undefined) {
    const folder = mkdtempSync(join(tmpdir(), 'tagrange-'));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
    scratchRoot = folder;
  }
  return mkdtempSync(join(scratchRoot, 'case-'));
}

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface CommandOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** Another checkout's command, to compare with. */
  bin?: string;
}

/** Runs the built command to its end, in an empty folder unless one is given. */
export function tagrange(args: string[], options: CommandOptions = {}): Promise<Outcome> {
  const child = spawn(process.execPath, [options.bin ?? bin, ...args], {
    cwd: options.cwd ?? scratch(),
    env: { ...process.env, ...options.env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const outcome: Outcome = { code: null, stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text: string) => {
      outcome[name] += text;
    });
  }
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ ...outcome, code }));
  });
}

/** Runs the command with `--json`, and returns what it printed. A failure throws. */
export async function tagrangeJson<T = unknown>(args: string[], options: CommandOptions = {}): Promise<T> {
  const { code, stdout, stderr } = await tagrange([...args, '--json'], options);
  if (code !== 0) throw new Error(`tagrange ${args.join(' ')} exited with ${code}: ${stderr}`);
  return JSON.parse(stdout);
}
