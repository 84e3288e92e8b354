import { UsageError } from '@tagrange/contract';
import type { Command } from 'commander';

export interface TimeFlags {
  since?: string;
  until?: string;
  timezone?: string;
}

const SECONDS_PER_UNIT: Record<string, number> = { s: 1, m: 60, min: 60, h: 3600, d: 86_400 };
const AGE = /^(\d+(?:\.\d+)?) ?(s|min|m|h|d)(?: ago)?$/;
const DAY = /^\d{4}-\d\d-\d\d$/;

/** Adds `--since`, `--until` and `--timezone`, which `periodOf` reads. */
export function withTimeFlags(command: Command): Command {
  return command
    .option(
      '--since <time>',
      'only from this time on: 2026-03-01T08:00Z, 2026-03-01, or an age such as 10min, 2h or 3d',
    )
    .option('--until <time>', 'only up to this time; a date means the end of that day')
    .option('--timezone <zone>', 'the zone of --since and --until, like Europe/Berlin (default: UTC)');
}

/** The times that the flags name, in microseconds since 1970. Both ends are included. */
export async function periodOf(
  { since, until, timezone }: TimeFlags,
  nowMs: number = Date.now(),
): Promise<{ sinceUs?: number; untilUs?: number }> {
  const { isTimezone, parseTimeUs } = await import('@tagrange/readers');
  if (timezone !== undefined && !isTimezone(timezone)) {
    throw new UsageError(
      `--timezone takes a zone like Europe/Berlin or an offset like +02:00, not ${JSON.stringify(timezone)}.`,
    );
  }

  function parse(flag: string, text: string | undefined, timeOfDay: string): number | undefined {
    if (text === undefined) return undefined;
    const age = AGE.exec(text.trim().toLowerCase());
    if (age) return Math.max(0, Math.round(1000 * nowMs - 1e6 * Number(age[1]) * SECONDS_PER_UNIT[age[2]]));
    const timeUs = parseTimeUs(DAY.test(text) ? `${text}T${timeOfDay}` : text, timezone);
    if (timeUs !== null) return timeUs;
    throw new UsageError(
      `${flag} takes a time like 2026-03-01T08:00Z, a date, or an age like 10min, 2h or 3d, not ${JSON.stringify(text)}.`,
    );
  }

  const [sinceUs, untilUs] = [parse('--since', since, '00:00:00'), parse('--until', until, '23:59:59.999999')];
  if (sinceUs !== undefined && untilUs !== undefined && sinceUs > untilUs) {
    throw new UsageError(`--since ${since} is later than --until ${until}.`);
  }
  return { sinceUs, untilUs };
}
