import { Cursor, first } from '../wire/cursor';
import { PARAMETER } from '../wire/numbers';

/** What one notification says. Each part is there only if it happened. */
export interface ReaderEvent {
  /** From a reader that has no clock. */
  uptimeUs?: number;
  /** `rival` is told to the connected client, when another tries to connect. */
  connection?: 'accepted' | 'busy' | 'refused' | 'rival' | 'closing';
  antenna?: { isPlugged: boolean; port: number };
  overflowed?: boolean;
  exception?: string;
}

const ATTEMPTS = ['accepted', 'busy', 'busy', 'refused', 'rival'] as const;

export function decodeEvent(bytes: Buffer): ReaderEvent {
  const event: ReaderEvent = {};
  for (const { type, body } of first(new Cursor(bytes).parameters(), PARAMETER.eventData)?.parameters() ?? []) {
    if (type === PARAMETER.uptime) event.uptimeUs = body.microseconds();
    else if (type === PARAMETER.connectionAttemptEvent) event.connection = ATTEMPTS[body.unsigned(2)] ?? 'refused';
    else if (type === PARAMETER.connectionCloseEvent) event.connection = 'closing';
    else if (type === PARAMETER.antennaEvent)
      event.antenna = { isPlugged: body.unsigned(1) === 1, port: body.unsigned(2) };
    else if (type === PARAMETER.overflowEvent) event.overflowed = true;
    else if (type === PARAMETER.exceptionEvent) event.exception = body.text();
  }
  return event;
}
