const DAY_MS = 86_400_000;

export function daysAgoMs(nowMs: number, days: number): number {
  return Math.max(0, Math.floor(nowMs - days * DAY_MS));
}
