import type { Format } from './format';

const STATUS_TEXT =
  /^(connected|disconnected|connection lost|online|offline|heartbeat|keep-?alive|idle|running|armed)$/i;
const STATUS_KEYS = ['type', 'eventType', 'event', 'status', 'state'];

/** Whether this is what a reader or a bridge says when it connects, idles or leaves. */
export function isStatusText(value: unknown): boolean {
  return typeof value === 'string' && STATUS_TEXT.test(value);
}

/** Any sender's sign of life. */
export const heartbeat: Format = {
  name: 'heartbeats',
  recognises: (message) =>
    'heartbeat' in message || message.isHeartBeat === true || STATUS_KEYS.some((key) => isStatusText(message[key])),
  decode(): void {
    // It holds no reads.
  },
};
