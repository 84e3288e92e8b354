import type { Logger } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { Site } from '@tagrange/site';

export interface ApiParts {
  site: Site;
  settings: Settings;
  logger: Logger;
  /** Whether this process is subscribed and ready, for `/healthz`. */
  isReady: () => boolean;
}
