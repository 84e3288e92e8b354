import { PassThrough } from 'node:stream';
import {
  BusyError,
  eventKindSchema,
  gateEventSchema,
  parseEpc,
  type SiteEvent,
  siteEventSchema,
  zoneEventSchema,
} from '@tagrange/contract';
import { z } from 'zod';
import type { App } from '../app';
import { openEventStream } from '../event-stream';
import { antenna, epcText, text } from '../fields';
import { pageQuery, sendPage } from '../paging';
import type { ApiParts } from '../parts';
import { relaysOf, streamEventSchema } from '../relays';

const MAX_STREAMS = 100;
const BEAT_MS = 15_000;
const TAG_EVENTS = ['arrived', 'moved', 'departed', 'crossed'] as const;

function commaList<Item>(item: z.ZodType<Item, string>): z.ZodType<Item[], string> {
  return z
    .string()
    .transform((list) => list.split(','))
    .pipe(z.array(item));
}

const schemas = {
  stream: {
    summary: 'Server-sent events: `estimate` with an Estimate, and `calibration` when one is fitted or put in force',
    querystring: z.object({
      events: commaList(streamEventSchema)
        .optional()
        .describe(`In place of those two, some of ${streamEventSchema.options.join(',')}`),
      epc: epcText
        .optional()
        .describe('Narrows `estimate`, `event` and `coverage` to one tag, and has that tag fitted before others'),
      reader: text.optional().describe('With `antenna`, narrows `nearby` and `coverage`'),
      antenna: antenna.optional(),
      sinceMs: z.coerce.number().int().min(0).optional().describe('`coverage` counts from then, or else from now'),
    }),
  },
  log: {
    summary: 'What has happened to tags and readers, newest first',
    querystring: pageQuery.extend({
      epc: epcText.optional(),
      reader: text.optional(),
      events: commaList(eventKindSchema)
        .optional()
        .describe(`Some of ${eventKindSchema.options.join(',')}`),
      after: z.coerce.number().int().min(0).optional().describe('Only the events with a greater id'),
    }),
    response: { 200: z.array(siteEventSchema) },
  },
  zones: {
    summary: 'Arrivals in zones, moves between them, departures and crossings of gates, newest first',
    querystring: pageQuery.extend({ epc: epcText.optional() }),
    response: { 200: z.array(z.union([zoneEventSchema, gateEventSchema])) },
  },
};

const optionalEpc = (epc: string | undefined): string | undefined => (epc === undefined ? undefined : parseEpc(epc));

export function addEvents(app: App, { site }: ApiParts): void {
  app.get('/api/event-log', { schema: schemas.log }, async ({ query }, reply) => {
    const { events: kinds, epc, ...rest } = query;
    return sendPage(reply, query, await site.events.list({ ...rest, kinds, epc: optionalEpc(epc) }));
  });

  app.get('/api/zone-events', { schema: schemas.zones }, async ({ query }, reply) => {
    const page = await site.events.list({ ...query, kinds: TAG_EVENTS, epc: optionalEpc(query.epc) });
    return sendPage(reply, query, page) as Extract<SiteEvent, { epc: string }>[];
  });

  const relays = relaysOf(site);
  let streams = 0;
  app.get('/api/events', { schema: schemas.stream, exposeHeadRoute: false }, async ({ query }, reply) => {
    const epc = optionalEpc(query.epc);
    if (streams >= MAX_STREAMS) throw new BusyError(`${MAX_STREAMS} event streams are open. Close one, or use MQTT.`);
    streams += 1;
    const body = new PassThrough();
    const stream = openEventStream(body);
    const wanted = new Set(query.events ?? (['calibration', 'estimate'] as const));
    const subject = { epc, reader: query.reader, antenna: query.antenna, sinceMs: query.sinceMs ?? site.now() };
    const stops = [...wanted].map((name) => relays[name](stream, subject));
    const attend = (): void => void (epc !== undefined && site.finding.attend(epc));
    const beats = setInterval(() => {
      stream.beat();
      attend();
    }, BEAT_MS);
    // Fastify destroys the body when the client goes, and the connection when the body is destroyed.
    body.on('close', () => {
      streams -= 1;
      clearInterval(beats);
      for (const stop of stops) stop();
    });
    stream.beat();
    attend();
    return reply.type('text/event-stream').header('x-accel-buffering', 'no').send(body);
  });
}
