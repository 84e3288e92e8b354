/** What an event stream can carry. Each relay passes on one kind of news, until the function that it returns is called. */
import type { Status } from '@tagrange/contract';
import type { Site } from '@tagrange/site';
import { z } from 'zod';
import type { EventStream } from './event-stream';

export const streamEventSchema = z.enum(['estimate', 'calibration', 'tags', 'event', 'layout', 'status']);

type Relay = (stream: EventStream, epc: string | undefined) => () => void;

const STATUS_MS = 2000;

/** Sends the status at once, and then whenever it differs. All streams share each look at it. */
function statusRelay(site: Site): Relay {
  let shared: { atMs: number; status: Promise<Status> } | undefined;
  return (stream) => {
    let sent = '';
    async function send(): Promise<void> {
      if (!shared || performance.now() - shared.atMs > STATUS_MS / 2)
        shared = { atMs: performance.now(), status: site.health.status() };
      // While the database is away there is no status to tell.
      const status = await shared.status.catch(() => undefined);
      if (!status || JSON.stringify(status) === sent) return;
      sent = JSON.stringify(status);
      stream.send('status', 'status', status);
    }
    void send();
    const timer = setInterval(send, STATUS_MS);
    return () => clearInterval(timer);
  };
}

export function relaysOf(site: Site): Record<z.infer<typeof streamEventSchema>, Relay> {
  return {
    estimate: (stream, epc) =>
      site.distances.watch(({ estimates }) => {
        for (const estimate of estimates) {
          if (epc !== undefined && estimate.epc !== epc) continue;
          stream.send(`${estimate.epc}/${estimate.antenna}/${estimate.reader}`, 'estimate', estimate);
        }
      }),
    calibration: (stream) =>
      site.distances.watch(({ calibrations }) => {
        if (calibrations) stream.send('calibration', 'calibration', {});
      }),
    tags: (stream) =>
      site.finding.watch((changes) => {
        // These would take the place of changes that a slow client has not yet been sent.
        const overtaking = { ...changes, changed: [], removed: [], reload: true };
        stream.send('tags', 'tags', stream.isWaiting('tags') ? overtaking : changes);
      }),
    event: (stream, epc) =>
      site.events.watch((events) => {
        for (const event of events) {
          if (epc === undefined || ('epc' in event && event.epc === epc))
            stream.send(`event/${event.id}`, 'event', event);
        }
      }),
    layout: (stream) => site.layout.onChange(() => stream.send('layout', 'layout', {})),
    status: statusRelay(site),
  };
}
