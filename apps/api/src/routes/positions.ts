import { positionSchema } from '@tagrange/contract';
import { z } from 'zod';
import type { App } from '../app';
import { epcIn, epcParams, unknownTag } from '../fields';
import { pageQuery, sendPage } from '../paging';
import type { ApiParts } from '../parts';

const listSchema = { summary: 'Where each tag is', querystring: pageQuery, response: { 200: z.array(positionSchema) } };

const tagSchema = { summary: 'Where one tag is', params: epcParams, response: { 200: positionSchema } };

export function addPositions(app: App, { site }: ApiParts): void {
  app.get('/api/positions', { schema: listSchema }, async ({ query }, reply) =>
    sendPage(reply, query, await site.positions.list(query)),
  );

  app.get('/api/tags/:epc/position', { schema: tagSchema }, async ({ params }) => {
    const epc = epcIn(params);
    site.finding.attend(epc);
    const [position] = (await site.positions.list({ epc })).items;
    if (!position) throw unknownTag(epc);
    return position;
  });
}
