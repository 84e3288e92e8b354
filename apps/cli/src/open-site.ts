import { loadSettings } from '@tagrange/settings';
import { createSite, type Site } from '@tagrange/site';
import { openStore } from '@tagrange/store';
import type { GlobalOptions } from './options';

/** Opens the site that the flags name for the length of `work`. This loads SQLite, so import it dynamically. */
export async function withSite<Result>(options: GlobalOptions, work: (site: Site) => Promise<Result>): Promise<Result> {
  const settings = loadSettings(options);
  const site = createSite({ store: await openStore(settings.database), settings });
  try {
    return await work(site);
  } finally {
    await site.close();
  }
}

export const askSite = withSite;
