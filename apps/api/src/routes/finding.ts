import { mapTagSchema, nearbyTagSchema, tagCountsSchema, tagOrderSchema, tagSummarySchema } from '@tagrange/contract';
import { z } from 'zod';
import type { App } from '../app';
import { antennaFilter, epcIn, epcParams, text, unknownTag } from '../fields';
import { pageQuery, sendPage } from '../paging';
import type { ApiParts } from '../parts';
import { acceptTagNames } from '../tag-names';

const search = text.optional().describe('Words, each of which is part of the name, EPC, GS1 code, kind or zone');

const schemas = {
  list: {
    summary: 'One row a tag, with its zone, place and last sighting',
    querystring: z.object({
      search,
      zone: text.optional(),
      inNoZone: z.stringbool().optional(),
      kind: text.optional(),
      ignored: z.stringbool().optional().describe('List the ignored tags in place of the others'),
      sort: tagOrderSchema.optional(),
      descending: z.stringbool().optional(),
      ...pageQuery.shape,
    }),
    response: { 200: z.array(tagSummarySchema) },
  },
  counts: { summary: 'How many tags there are, by zone and by kind', response: { 200: tagCountsSchema } },
  map: {
    summary: 'Every tag that has a place, in brief',
    querystring: z.object({ search }),
    response: { 200: z.array(mapTagSchema) },
  },
  nearby: {
    summary: 'The tags that answered most strongly in the last three seconds, strongest first',
    querystring: antennaFilter,
    response: { 200: z.array(nearbyTagSchema) },
  },
  summary: { summary: 'One tag’s row of /api/find', params: epcParams, response: { 200: tagSummarySchema } },
};

/** For lists of thousands, which checking against their schema would slow more than making them does. */
const unchecked = { serializerCompiler: () => (value: unknown) => JSON.stringify(value) };

export function addFinding(app: App, { site }: ApiParts): void {
  const { finding } = site;
  acceptTagNames(app, site);
  app.get('/api/find', { schema: schemas.list, ...unchecked }, async ({ query }, reply) =>
    sendPage(reply, query, await finding.list(query)),
  );
  app.get('/api/find/counts', { schema: schemas.counts }, () => finding.counts());
  app.get('/api/find/map', { schema: schemas.map, ...unchecked }, ({ query }) => finding.map(query.search));
  app.get('/api/find/nearby', { schema: schemas.nearby }, ({ query }) => finding.nearby(query));
  app.get('/api/tags/:epc/summary', { schema: schemas.summary }, async ({ params }) => {
    const epc = epcIn(params);
    finding.attend(epc);
    const summary = await finding.summary(epc);
    if (!summary) throw unknownTag(epc);
    return summary;
  });
}
