import type { Logger } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { Site } from '@tagrange/site';

export interface ApiParts {
  site: Site;
  settings: Settings;
  logger: Logger;
  /** Stores the reads that readers post. */
  webhook?: {
    store(reader: string, payload: Buffer): Promise<{ stored: number; duplicates: number; rejected: number }>;
    refused(reader: string, cause: string): void;
  };
  /** Whether this process is subscribed and ready, for `/healthz`. */
  isReady: () => boolean;
}
