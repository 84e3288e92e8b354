import { antennaSummarySchema, refitSchema, storedCalibrationSchema, storedRoomSchema } from '@tagrange/contract';
import { z } from 'zod';
import type { App } from '../app';
import { antennaFilter, idParams } from '../fields';
import { pageOf, pageQuery, sendPage } from '../paging';
import type { ApiParts } from '../parts';

const antennasSchema = {
  summary: 'Every antenna that was heard, calibrated or configured',
  querystring: pageQuery,
  response: { 200: z.array(antennaSummarySchema) },
};

const refitRoute = {
  summary: 'Fit every antenna’s calibration now, or only those named. Answers when the refit has ended',
  querystring: antennaFilter,
  response: { 200: refitSchema },
};

const listSchema = {
  summary: 'The newest calibrations, newest first',
  querystring: antennaFilter.extend({
    inForce: z.stringbool().optional().describe('Only the calibrations in force'),
    limit: z.coerce.number().int().min(1).max(1000).default(100),
  }),
  response: { 200: z.array(storedCalibrationSchema) },
};

const useSchema = {
  summary: 'Put a kept calibration in force, as when rolling back a refit',
  params: idParams,
  response: { 200: storedCalibrationSchema },
};

const roomsSchema = {
  summary: 'The newest fits of the room’s model, newest first',
  querystring: z.object({ limit: z.coerce.number().int().min(1).max(1000).default(100) }),
  response: { 200: z.array(storedRoomSchema) },
};

const useRoomSchema = {
  summary: 'Put a kept model of the room in force, with its antennas’ calibrations',
  params: idParams,
  response: { 200: storedRoomSchema },
};

const rollbackSchema = {
  summary: 'Go back to the model of the room that was in force before this one',
  response: { 200: storedRoomSchema },
};

export function addCalibrations(app: App, { site }: ApiParts): void {
  app.get('/api/antennas', { schema: antennasSchema }, async ({ query }, reply) =>
    sendPage(reply, query, pageOf(await site.calibrating.antennas(), query)),
  );
  app.post('/api/refits', { schema: refitRoute }, ({ query }) => site.calibrating.refit({ ...query, trigger: 'http' }));
  app.get('/api/calibrations', { schema: listSchema }, ({ query }) =>
    site.calibrating.calibrations({ ...query, inForce: query.inForce || undefined }),
  );
  app.post('/api/calibrations/:id/use', { schema: useSchema }, ({ params }) =>
    site.calibrating.useCalibration(params.id),
  );
  app.get('/api/rooms', { schema: roomsSchema }, ({ query }) => site.calibrating.rooms.list(query));
  app.post('/api/rooms/:id/use', { schema: useRoomSchema }, ({ params }) => site.calibrating.rooms.use(params.id));
  app.post('/api/rooms/rollback', { schema: rollbackSchema }, () => site.calibrating.rooms.rollBack());
}
