/** What a process has used, from Linux's /proc. */
import { readFileSync } from 'node:fs';
import { queryPostgres } from '../../test/support/postgres';

const TICKS_PER_S = 100;

export function peakMb(pid: number): number {
  return (Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024) / 1e6;
}

/** The fields after the command's name, so that field n of proc(5) is at n - 3. */
function stat(path: string): number[] {
  return readFileSync(path, 'utf8').split(') ')[1].split(' ').map(Number);
}

/** Of all threads, or of the main one alone. */
export function cpuS(pid: number, threads: 'all' | 'main' = 'all'): number {
  const fields = stat(threads === 'all' ? `/proc/${pid}/stat` : `/proc/${pid}/task/${pid}/stat`);
  return (fields[11] + fields[12]) / TICKS_PER_S;
}

/** Of a PostgreSQL server: its living processes, and those that have ended. */
export async function postgresCpuS(url: string): Promise<number> {
  const rows = await queryPostgres(url, 'select pid from pg_stat_activity');
  let [ticks, serverPid] = [0, 0];
  for (const { pid } of rows) {
    try {
      const fields = stat(`/proc/${pid}/stat`);
      ticks += fields[11] + fields[12];
      serverPid = fields[1];
    } catch {
      // It has ended since, and so counts below.
    }
  }
  const serverTicks = stat(`/proc/${serverPid}/stat`).slice(11, 15);
  return serverTicks.reduce((sum, each) => sum + each, ticks) / TICKS_PER_S;
}

export function percentile(values: number[], share: number): number {
  return Float64Array.from(values).sort()[Math.ceil(share * values.length) - 1];
}
