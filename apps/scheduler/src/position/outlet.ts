import type { Publisher } from '@tagrange/broker';
import { untilAborted } from '../repeat';

export interface Outlet extends Pick<Publisher, 'retain' | 'send' | 'isConnected'> {
  /** Waits for the broker to acknowledge all that was sent. False if it went away first, or the duty ended. */
  delivered(): Promise<boolean>;
}

export function outletOf(publisher: Publisher, signal: AbortSignal): Outlet {
  return {
    ...publisher,
    async delivered(): Promise<boolean> {
      await untilAborted(publisher.flush(), signal);
      return publisher.isConnected() && !signal.aborted;
    },
  };
}
