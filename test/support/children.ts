import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';

export interface Child {
  pid: number;
  /** Both streams so far. */
  output(): string;
  hasExited(): boolean;
  /** Sends the signal, and resolves with the exit code, which is null if the signal ended the process. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

const running = new Map<ChildProcess, Promise<unknown>>();
process.on('exit', () => {
  for (const child of running.keys()) child.kill('SIGKILL');
});

/** A server process that does not outlive this one. */
export function startChild(program: string, args: string[], options: SpawnOptions = {}): Child {
  const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      output += text;
    });
  }
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve));
  running.set(
    child,
    exited.then(() => running.delete(child)),
  );
  return {
    pid: child.pid ?? 0,
    output: () => output,
    hasExited: () => !running.has(child),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
  };
}

/** For `afterEach`. */
export async function killChildren(): Promise<void> {
  for (const child of running.keys()) child.kill('SIGKILL');
  await Promise.all(running.values());
}
