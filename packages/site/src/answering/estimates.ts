import type { PageRequest, Posterior, Progress, ScanPlot } from '@tagrange/contract';
import { type Estimate, type Link, NotFoundError, type Page } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { LinkFilter, Sighting } from '@tagrange/store';
import { type Context, staleBeforeMs } from '../context';
import { catchUp } from '../keeping-up/catch-up';

export interface EstimateQuery extends Partial<Link>, PageRequest {
  /** Any of these tags. */
  epcs?: readonly string[];
  /** Part of an EPC or of a tag's name. */
  search?: string;
  /** Fit the very newest reads now, and do not leave them to a running scheduler. */
  fresh?: boolean;
  onProgress?: Progress;
}

export interface LinkDetail {
  estimate: Estimate;
  plot: ScanPlot;
  posterior: Posterior | null;
}

/** Each is a parameter of the query, and SQLite takes 32,766. */
const MAX_NAME_MATCHES = 20_000;
const MAX_IGNORED = 10_000;

/** An ignored tag is left out of lists, and still answers for whoever asks for it. */
export function unlessIgnored<Filter extends LinkFilter>(filter: Filter, { ignoredTags }: Settings): Filter {
  if (filter.epc !== undefined || filter.epcs !== undefined) return filter;
  return { ...filter, exceptEpcs: ignoredTags.slice(0, MAX_IGNORED).map(({ epc }) => epc) };
}

export function searchFor(text: string, { tags }: Settings): LinkFilter['search'] {
  const digits = text.replace(/[\s-]/g, '').toUpperCase();
  const named = tags.filter(({ name }) => name.toLowerCase().includes(text.toLowerCase()));
  return {
    epcPart: /^[0-9A-F]{1,124}$/.test(digits) ? digits : null,
    epcs: named.slice(0, MAX_NAME_MATCHES).map(({ epc }) => epc),
  };
}

async function caughtUp(
  context: Context,
  query: EstimateQuery,
): Promise<LinkFilter & Pick<EstimateQuery, 'limit' | 'offset'>> {
  const { search = '', fresh, onProgress, ...rest } = query;
  const { settings } = context;
  const filter = unlessIgnored(
    { ...rest, search: search.trim() === '' ? undefined : searchFor(search.trim(), settings) },
    settings,
  );
  await catchUp(context, filter, { fresh, onProgress });
  return filter;
}

export async function estimates(context: Context, query: EstimateQuery = {}): Promise<Page<Estimate>> {
  return context.store.estimates.page(await caughtUp(context, query), staleBeforeMs(context));
}

async function sightings(context: Context, query: EstimateQuery): Promise<Sighting[]> {
  return context.store.estimates.sightings(await caughtUp(context, query), staleBeforeMs(context));
}

export async function detail(context: Context, { epc, reader, antenna }: Link): Promise<LinkDetail> {
  const [sighting] = await sightings(context, { epc, reader, antenna });
  const [link] = await context.store.links.find({ epc, reader, antenna });
  if (!sighting || !link) throw new NotFoundError(`Antenna ${antenna} of reader ${reader} has no scan of tag ${epc}.`);
  return {
    estimate: sighting.estimate,
    plot: await context.runner.run('plotNewest', link),
    posterior: sighting.posterior,
  };
}
