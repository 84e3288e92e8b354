import { coverageSchema, measuredPointSchema } from '@tagrange/contract';
import { resolveTag } from '@tagrange/settings';
import { z } from 'zod';
import type { App } from '../app';
import { antenna, antennaFilter, distanceM, epcIn, epcParams, epcText, idParams, text } from '../fields';
import { pageOf, pageQuery, sendPage } from '../paging';
import type { ApiParts } from '../parts';

const sinceMs = z.coerce.number().int().min(0).describe('When the recording began, by the server’s clock');

const coverageRoute = {
  summary: 'The channels on which a tag has been heard since sinceMs. Without it, a recording begins now',
  params: epcParams,
  querystring: antennaFilter.extend({ sinceMs: sinceMs.optional() }),
  response: { 200: z.object({ sinceMs: z.int(), antennas: z.array(coverageSchema) }) },
};

const listSchema = {
  summary: 'The scans that have a measured distance',
  querystring: antennaFilter.extend(pageQuery.shape),
  response: { 200: z.array(measuredPointSchema) },
};

const addSchema = {
  summary: 'Finish a recording: give the reads that arrived since sinceMs their measured distance',
  body: z.strictObject({ epc: epcText, ...antennaFilter.shape, sinceMs: z.int().min(0), distanceM }),
  response: { 201: z.array(measuredPointSchema) },
};

const correctSchema = {
  summary: 'Correct a measured distance',
  params: idParams,
  body: z.strictObject({ distanceM }),
  response: { 204: z.undefined() },
};

const removeSchema = {
  summary: 'Take a scan out of the calibration. Its reads are kept',
  params: idParams,
  response: { 204: z.undefined() },
};

const removeAllSchema = {
  summary: 'Take all of one antenna’s scans out of the calibration, and list them as they were. Their reads are kept',
  querystring: z.object({ reader: text, antenna }),
  response: { 200: z.array(measuredPointSchema) },
};

export function addPoints(app: App, { site }: ApiParts): void {
  app.get('/api/tags/:epc/coverage', { schema: coverageRoute }, async ({ params, query }) => {
    const recording = { ...query, epc: epcIn(params), sinceMs: query.sinceMs ?? site.now() };
    return { sinceMs: recording.sinceMs, antennas: await site.calibrating.coverage(recording) };
  });

  app.get('/api/points', { schema: listSchema }, async ({ query }, reply) => {
    const points = await site.calibrating.points({ reader: query.reader, antenna: query.antenna });
    return sendPage(reply, query, pageOf(points, query));
  });

  app.post('/api/points', { schema: addSchema }, async ({ body: { distanceM, ...recording } }, reply) => {
    const points = await site.calibrating.finishRecording(
      { ...recording, epc: resolveTag(site.settings, recording.epc) },
      distanceM,
    );
    return reply.code(201).send(points);
  });

  app.patch('/api/points/:id', { schema: correctSchema }, async ({ params, body }, reply) => {
    await site.calibrating.correctPoint(params.id, body.distanceM);
    return reply.code(204).send();
  });

  app.delete('/api/points', { schema: removeAllSchema }, ({ query }) => site.calibrating.removePoints(query));

  app.delete('/api/points/:id', { schema: removeSchema }, async ({ params }, reply) => {
    await site.calibrating.removePoint(params.id);
    return reply.code(204).send();
  });
}
