import type { Publisher } from '@tagrange/broker';
import type { Logger } from '@tagrange/contract';
import type { Site } from '@tagrange/site';
import type { Store } from '@tagrange/store';

export interface SchedulerParts {
  site: Site;
  /** The site's own. It holds the queues, and what waits to be published. */
  store: Store;
  publisher: Publisher;
  logger: Logger;
}

/** Work that goes on until the signal is aborted. */
export type Duty = (parts: SchedulerParts, signal: AbortSignal) => Promise<void>;
