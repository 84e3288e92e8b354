/** What an event stream can carry. Each relay passes on one kind of news, until the function that it returns is called. */
import type { Antenna } from '@tagrange/contract';
import type { Site } from '@tagrange/site';
import { z } from 'zod';
import type { EventStream } from './event-stream';

export const streamEventSchema = z.enum([
  'estimate',
  'calibration',
  'tags',
  'event',
  'layout',
  'status',
  'trails',
  'nearby',
  'coverage',
]);
type StreamEvent = z.infer<typeof streamEventSchema>;

/** What a client narrows its stream to. */
interface Subject extends Partial<Antenna> {
  epc?: string;
  /** When its recording began. */
  sinceMs: number;
}

type Relay = (stream: EventStream, subject: Subject) => () => void;

/** For what changes with every read: sends it at once, and then whenever a look finds it different. */
function sampled(event: StreamEvent, everyMs: number, look: (subject: Subject) => Promise<unknown>): Relay {
  return (stream, subject) => {
    let sent = '';
    let isLooking = false;
    async function send(): Promise<void> {
      if (isLooking) return;
      isLooking = true;
      // While the database is away there is nothing to tell.
      const value = await look(subject).catch(() => undefined);
      isLooking = false;
      if (value === undefined || JSON.stringify(value) === sent) return;
      sent = JSON.stringify(value);
      stream.send(event, event, value);
    }
    void send();
    const timer = setInterval(send, everyMs);
    return () => clearInterval(timer);
  };
}

/** As `sampled`, for what is the same for every client, so that their streams share each look. */
function sampledForAll(event: StreamEvent, everyMs: number, look: () => Promise<unknown>): Relay {
  let shared: { atMs: number; value: Promise<unknown> } | undefined;
  return sampled(event, everyMs, () => {
    if (!shared || performance.now() - shared.atMs > everyMs / 2) shared = { atMs: performance.now(), value: look() };
    return shared.value;
  });
}

export function relaysOf(site: Site): Record<StreamEvent, Relay> {
  return {
    estimate: (stream, { epc }) =>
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
    event: (stream, { epc }) =>
      site.events.watch((events) => {
        for (const event of events) {
          if (epc === undefined || ('epc' in event && event.epc === epc))
            stream.send(`event/${event.id}`, 'event', event);
        }
      }),
    layout: (stream) => site.layout.onChange(() => stream.send('layout', 'layout', {})),
    status: sampledForAll('status', 2000, () => site.health.status()),
    trails: sampledForAll('trails', 400, () => site.motion.underWay()),
    nearby: sampled('nearby', 1000, ({ reader, antenna }) => site.finding.nearby({ reader, antenna })),
    coverage: sampled('coverage', 500, async ({ epc, ...recording }) =>
      epc === undefined ? [] : site.calibrating.coverage({ ...recording, epc }),
    ),
  };
}
