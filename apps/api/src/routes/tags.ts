import { type Estimate, estimateSchema, posteriorSchema, scanPlotSchema } from '@tagrange/contract';
import type { Site } from '@tagrange/site';
import { z } from 'zod';
import type { App } from '../app';
import { antenna, antennaFilter, epcIn, epcParams, text, unknownTag } from '../fields';
import { pageQuery, sendPage } from '../paging';
import type { ApiParts } from '../parts';

const timeUs = z
  .union([z.iso.datetime({ offset: true }), z.iso.date()], 'must be a time such as 2026-03-01T08:00:00Z')
  .transform((time) => 1000 * Date.parse(time));

const estimates = { 200: z.array(estimateSchema) };

const listSchema = {
  summary: 'The newest estimate for each tag and antenna',
  querystring: z.object({
    search: text.optional().describe('Part of an EPC or of a tag’s name'),
    ...antennaFilter.shape,
    ...pageQuery.shape,
  }),
  response: estimates,
};

const tagSchema = { summary: 'One tag’s newest estimate at each antenna', params: epcParams, response: estimates };

const historySchema = {
  summary: 'The estimate of each scan that has no measured distance, oldest first',
  params: epcParams,
  querystring: z.object({
    since: timeUs.optional(),
    until: timeUs.optional(),
    fromNewest: z.stringbool().optional().describe('Count limit and offset back from the newest scan'),
    ...antennaFilter.shape,
    ...pageQuery.shape,
  }),
  response: estimates,
};

const scanSchema = {
  summary: 'The newest scan at one antenna: its reads, the fitted phase and the distance posterior',
  params: epcParams,
  querystring: z.object({ reader: text, antenna }),
  response: {
    200: z.object({ estimate: estimateSchema, plot: scanPlotSchema, posterior: posteriorSchema.nullable() }),
  },
};

/** Throws for an unknown tag. One that is still queued for its first fit is known, so it is fitted now. */
async function estimatesOf(site: Site, epc: string): Promise<Estimate[]> {
  site.finding.attend(epc);
  for (const fresh of [false, true]) {
    const { items } = await site.distances.estimates({ epc, fresh });
    if (items.length > 0) return items;
  }
  throw unknownTag(epc);
}

export function addTags(app: App, { site }: ApiParts): void {
  app.get('/api/tags', { schema: listSchema }, async ({ query }, reply) =>
    sendPage(reply, query, await site.distances.estimates(query)),
  );

  app.get('/api/tags/:epc', { schema: tagSchema }, ({ params }) => estimatesOf(site, epcIn(params)));

  app.get('/api/tags/:epc/history', { schema: historySchema }, async ({ params, query }, reply) => {
    const epc = epcIn(params);
    const { since: sinceUs, until: untilUs, ...rest } = query;
    const page = await site.distances.history({ ...rest, epc, sinceUs, untilUs });
    if (page.total === 0) await estimatesOf(site, epc);
    return sendPage(reply, query, page);
  });

  app.get('/api/tags/:epc/scan', { schema: scanSchema }, ({ params, query }) =>
    site.distances.detail({ ...query, epc: epcIn(params) }),
  );
}
