const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
/** Clocks change on a quarter of an hour. */
const STEP_MS = HOUR_MS / 4;

/** The offset of `Z`, `+02:00`, `-0600` or `UTC+2`, or null for other text. */
export function fixedOffsetMs(text: string): number | null {
  if (text === 'Z' || /^(z|utc|gmt)$/i.test(text)) return 0;
  const match = /^(?:utc|gmt)? ?([+-])(\d\d?)(?::?([0-5]\d))?$/i.exec(text);
  if (!match || Number(match[2]) > 14) return null;
  return (match[1] === '-' ? -1 : 1) * (Number(match[2]) * HOUR_MS + Number(match[3] ?? 0) * 60_000);
}

interface Zone {
  format: Intl.DateTimeFormat;
  /** Intl is slow, and reads come in runs, so the last answer is kept. */
  step: number;
  offsetMs: number;
}

const zones = new Map<string, Zone>();

function zoneNamed(timeZone: string): Zone {
  let zone = zones.get(timeZone);
  if (!zone) {
    const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    zone = { format, step: Number.NaN, offsetMs: 0 };
    zones.set(timeZone, zone);
  }
  return zone;
}

function offsetAtMs(zone: Zone, utcMs: number): number {
  return fixedOffsetMs(zone.format.format(utcMs).replace(/^.*GMT/, 'GMT')) ?? 0;
}

/** Whether the text is a zone such as `Europe/Berlin`, or an offset such as `+02:00`. */
export function isTimezone(text: string): boolean {
  try {
    wallClockOffsetMs(0, text);
    return true;
  } catch {
    return false;
  }
}

/** How far a zone's wall clock is ahead of UTC. In the hour that autumn repeats, it is the first pass. */
export function wallClockOffsetMs(wallMs: number, timezone: string): number {
  const fixedMs = fixedOffsetMs(timezone);
  if (fixedMs !== null) return fixedMs;
  const zone = zoneNamed(timezone);
  const step = Math.floor(wallMs / STEP_MS);
  if (step !== zone.step) {
    const candidates = [offsetAtMs(zone, wallMs - DAY_MS), offsetAtMs(zone, wallMs + DAY_MS)];
    zone.offsetMs = candidates.find((offsetMs) => offsetAtMs(zone, wallMs - offsetMs) === offsetMs) ?? candidates[0];
    zone.step = step;
  }
  return zone.offsetMs;
}
