import type { Publisher } from '@tagrange/broker';
import type { Logger } from '@tagrange/contract';
import type { Site } from '@tagrange/site';

export interface SchedulerParts {
  site: Site;
  publisher: Publisher;
  logger: Logger;
}

/** Work that goes on until the signal is aborted. */
export type Duty = (parts: SchedulerParts, signal: AbortSignal) => Promise<void>;
