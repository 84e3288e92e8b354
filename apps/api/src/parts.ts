import type { Logger } from '@tagrange/contract';

export interface ApiParts {
  site: unknown;
  settings: { http: { host: string; port: number; token?: string | undefined; allowedHosts?: string[] } };
  logger: Logger;
  /** Whether this process is subscribed and ready, for `/healthz`. */
  isReady: () => boolean;
}
