import { trackSchema, trailSchema } from '@tagrange/contract';
import type { MotionQuery, Site } from '@tagrange/site';
import { z } from 'zod';
import type { App } from '../app';
import { antennaFilter, epcIn, epcParams, unknownTag } from '../fields';
import type { ApiParts } from '../parts';

const DEFAULT_LAST_S = 300;
/** Some seconds of one thread. The command has no such need to share. */
const MOST_READS = 200_000;

const time = z.iso.datetime({ offset: true });
const period = z.object({
  since: time.optional(),
  until: time.optional(),
  lastS: z.coerce
    .number()
    .positive()
    .max(1e9)
    .optional()
    .describe(`Only these many seconds, up to the tag’s newest read. ${DEFAULT_LAST_S} unless "since" is given`),
});

const trackRoute = {
  summary: 'One tag’s distance, displacement and speed through time, for each run of reads at each antenna',
  params: epcParams,
  querystring: period.extend(antennaFilter.shape),
  response: { 200: z.array(trackSchema) },
};

const trailRoute = {
  summary: 'One tag’s positions through time, and the gates that it crossed, for each run of reads',
  params: epcParams,
  querystring: period,
  response: { 200: z.array(trailSchema) },
};

const underWayRoute = {
  summary: 'The last ten seconds of the trail of each tag that is moving now',
  response: { 200: z.array(trailSchema) },
};

async function queryOf(site: Site, epc: string, { since, until, lastS }: z.infer<typeof period>): Promise<MotionQuery> {
  if (!(await site.motion.hasHeard(epc))) throw unknownTag(epc);
  const [sinceUs, untilUs] = [since, until].map((text) => (text === undefined ? undefined : 1000 * Date.parse(text)));
  return {
    epc,
    sinceUs,
    untilUs,
    lastS: lastS ?? (since === undefined ? DEFAULT_LAST_S : undefined),
    mostReads: MOST_READS,
  };
}

export function addMotion(app: App, { site }: ApiParts): void {
  app.get('/api/tags/:epc/track', { schema: trackRoute }, async ({ params, query }) => {
    const { reader, antenna } = query;
    return site.motion.tracks({ ...(await queryOf(site, epcIn(params), query)), reader, antenna });
  });

  app.get('/api/tags/:epc/trail', { schema: trailRoute }, async ({ params, query }) =>
    site.motion.trails(await queryOf(site, epcIn(params), query)),
  );

  app.get('/api/trails', { schema: underWayRoute }, () => site.motion.underWay());
}
