import type { Settings } from '@tagrange/settings';
import { createTask, parse, type ScheduledTask } from 'node-cron';

const MINUTE_MS = 60_000;
/** Covers a monthly schedule, and bounds the search. */
const LOOK_BACK_MS = 32 * 24 * 60 * MINUTE_MS;

export interface Schedule {
  nextMs(): number | null;
  /** The latest scheduled time after `sinceMs`, and no later than `nowMs`. */
  lastSlotMs(sinceMs: number, nowMs: number): number | undefined;
  stop(): Promise<void>;
}

/** node-cron looks only forward, so this walks back a minute at a time. */
function lastSlotMs(task: ScheduledTask, sinceMs: number, nowMs: number): number | undefined {
  const seconds = parse(task.getPattern()).second.toSorted((a, b) => b - a);
  const earliestMs = Math.max(sinceMs, nowMs - LOOK_BACK_MS);
  for (let minuteMs = nowMs - (nowMs % MINUTE_MS); minuteMs + MINUTE_MS > earliestMs; minuteMs -= MINUTE_MS) {
    const slotMs = seconds.map((second) => minuteMs + 1000 * second).find((timeMs) => timeMs <= nowMs);
    if (slotMs !== undefined && slotMs > earliestMs && task.match(new Date(slotMs))) return slotMs;
  }
  return undefined;
}

/** Calls `onSlot` with each scheduled time as it comes, also if a busy or suspended machine let it pass. */
export async function startSchedule(
  { cron, timezone }: Settings['refit'],
  onSlot: (slotMs: number) => void,
): Promise<Schedule> {
  const tell = ({ date }: { date: Date }): void => onSlot(1000 * Math.floor(date.getTime() / 1000));
  const task = createTask(cron, tell, { timezone, suppressMissedWarning: true });
  task.on('execution:missed', tell);
  await task.start();
  return {
    nextMs: () => task.getNextRun()?.getTime() ?? null,
    lastSlotMs: (sinceMs, nowMs) => lastSlotMs(task, sinceMs, nowMs),
    stop: async () => task.destroy(),
  };
}
