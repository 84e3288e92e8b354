import { PassThrough } from 'node:stream';
import { BusyError, parseEpc } from '@tagrange/contract';
import type { Changes } from '@tagrange/site';
import { z } from 'zod';
import type { App } from '../app';
import { type EventStream, openEventStream } from '../event-stream';
import { epcText } from '../fields';
import type { ApiParts } from '../parts';

const MAX_STREAMS = 100;
const BEAT_MS = 15_000;

const schema = {
  summary: 'Server-sent events: `estimate` with an Estimate, and `calibration` when one is fitted or put in force',
  querystring: z.object({ epc: epcText.optional() }),
};

function relay({ estimates, calibrations }: Changes, stream: EventStream, epc: string | undefined): void {
  if (calibrations) stream.send('calibration', 'calibration', {});
  for (const estimate of estimates) {
    if (epc !== undefined && estimate.epc !== epc) continue;
    stream.send(`${estimate.epc}/${estimate.antenna}/${estimate.reader}`, 'estimate', estimate);
  }
}

export function addEvents(app: App, { site }: ApiParts): void {
  let streams = 0;
  app.get('/api/events', { schema, exposeHeadRoute: false }, async ({ query }, reply) => {
    const epc = query.epc === undefined ? undefined : parseEpc(query.epc);
    if (streams >= MAX_STREAMS) throw new BusyError(`${MAX_STREAMS} event streams are open. Close one, or use MQTT.`);
    streams += 1;
    const body = new PassThrough();
    const stream = openEventStream(body);
    const unwatch = site.distances.watch((changes) => relay(changes, stream, epc));
    const beats = setInterval(stream.beat, BEAT_MS);
    // Fastify destroys the body when the client goes, and the connection when the body is destroyed.
    body.on('close', () => {
      streams -= 1;
      clearInterval(beats);
      unwatch();
    });
    stream.beat();
    return reply.type('text/event-stream').header('x-accel-buffering', 'no').send(body);
  });
}
