import type { Estimate, Link, Page } from '@tagrange/contract';
import type { Context } from '../context';
import { detail, type EstimateQuery, estimates, type LinkDetail } from './estimates';
import { type HistoryQuery, history } from './history';
import { type Changes, changeFeed } from './watch';

/** How far each tag is from each antenna. */
export interface Distances {
  /** The newest estimate of each link, by EPC, reader and antenna. An unknown tag has none. */
  estimates(query?: EstimateQuery): Promise<Page<Estimate>>;
  /** The own estimate of each scan with no measured distance, oldest first. */
  history(query?: HistoryQuery): Promise<Page<Estimate>>;
  /** The newest scan of a link. Throws NotFoundError. */
  detail(link: Link): Promise<LinkDetail>;
  /** Tells of changes that any process made, about once a second, until the returned function is called. */
  watch(listener: (changes: Changes) => void): () => void;
}

export function distancesOf(context: Context): Distances {
  return {
    estimates: (query) => estimates(context, query),
    history: (query) => history(context, query),
    detail: (link) => detail(context, link),
    watch: changeFeed(context),
  };
}
