import { MAX_COORDINATE_M, spotSchema } from '@tagrange/contract';
import { resolveTag } from '@tagrange/settings';
import { z } from 'zod';
import type { App } from '../app';
import { antennaFilter, idParams, text } from '../fields';
import { pageOf, pageQuery, sendPage } from '../paging';
import type { ApiParts } from '../parts';

const coordinateM = z.number().min(-MAX_COORDINATE_M).max(MAX_COORDINATE_M);
const placeM = z
  .tuple([coordinateM, coordinateM])
  .describe('x and y in metres, in the frame of the antennas’ positions');
const tag = text.describe('An EPC, or the name of a tag');

const listSchema = {
  summary: 'The spots, oldest first: each is a tag at a measured place, with the antennas that heard it',
  querystring: z.object({ epc: tag.optional(), ...pageQuery.shape }),
  response: { 200: z.array(spotSchema) },
};

const addSchema = {
  summary: 'Finish a recording: give the reads that arrived since sinceMs their measured place, at every antenna',
  body: z.strictObject({ epc: tag, ...antennaFilter.shape, sinceMs: z.int().min(0), placeM }),
  response: { 201: spotSchema },
};

const correctSchema = {
  summary: 'Correct the place of a spot',
  params: idParams,
  body: z.strictObject({ placeM }),
  response: { 204: z.undefined() },
};

const removeSchema = {
  summary: 'Take a spot out of the calibration. Its reads are kept',
  params: idParams,
  response: { 204: z.undefined() },
};

export function addSpots(app: App, { site }: ApiParts): void {
  app.get('/api/spots', { schema: listSchema }, async ({ query }, reply) => {
    const epc = query.epc === undefined ? undefined : resolveTag(site.settings, query.epc);
    return sendPage(reply, query, pageOf(await site.calibrating.spots({ epc }), query));
  });

  app.post('/api/spots', { schema: addSchema }, async ({ body: { placeM, ...recording } }, reply) => {
    const epc = resolveTag(site.settings, recording.epc);
    return reply.code(201).send(await site.calibrating.finishSpot({ ...recording, epc }, placeM));
  });

  app.patch('/api/spots/:id', { schema: correctSchema }, async ({ params, body }, reply) => {
    await site.calibrating.correctSpot(params.id, body.placeM);
    return reply.code(204).send();
  });

  app.delete('/api/spots/:id', { schema: removeSchema }, async ({ params }, reply) => {
    await site.calibrating.removeSpot(params.id);
    return reply.code(204).send();
  });
}
