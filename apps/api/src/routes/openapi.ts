import swagger from '@fastify/swagger';
import { jsonSchemaTransform } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { version } from '../../../../package.json';
import type { App } from '../app';
import { refusalSchema } from '../refusal';

export async function addOpenApi(app: App): Promise<void> {
  app.addHook('onRoute', ({ schema, config }) => {
    if (schema?.response && !config?.open) schema.response = { '4xx': refusalSchema, ...schema.response };
  });
  await app.register(swagger, {
    transform: jsonSchemaTransform,
    openapi: {
      openapi: '3.1.0',
      info: { title: 'tagrange', version, description: 'Distances and positions of RFID tags. Intervals are 95%.' },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      // The token is needed only where http.token is set.
      security: [{}, { token: [] }],
    },
  });
  app.get('/api/openapi.json', { schema: { summary: 'This document', response: { 200: z.looseObject({}) } } }, () => ({
    ...app.swagger(),
  }));
}
