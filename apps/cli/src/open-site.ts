/** This loads SQLite, so import it dynamically. */
import { existsSync } from 'node:fs';
import { UserError } from '@tagrange/contract';
import { loadSettings, type Settings } from '@tagrange/settings';
import { createSite, type Site } from '@tagrange/site';
import { openStore } from '@tagrange/store';
import type { GlobalOptions } from './options';

type Work<Result> = (site: Site) => Promise<Result>;
type Connections = Parameters<typeof loadSettings>[2];

function isMissing(database: string): boolean {
  return !database.includes('://') && !existsSync(database);
}

async function withSiteOf<Result>(settings: Settings, work: Work<Result>): Promise<Result> {
  const site = createSite({ store: await openStore(settings.database), settings });
  try {
    await site.layout.refresh();
    return await work(site);
  } finally {
    await site.close();
  }
}

/** Opens the site that the flags name for the length of `work`, and creates its database if there is none. */
export function withSite<Result>(options: GlobalOptions, work: Work<Result>): Promise<Result> {
  return withSiteOf(loadSettings(options, process.env, []), work);
}

/** As `withSite`, for a command that only asks. An empty answer from a mistyped `--db` would pass for the truth. */
export function askSite<Result>(options: GlobalOptions, work: Work<Result>): Promise<Result> {
  if (options.db && isMissing(options.db)) {
    throw new UserError(
      `The database ${options.db} does not exist. Check --db. "tagrange serve" and "tagrange import" create one.`,
    );
  }
  return withSite(options, work);
}

/** The settings, with the stored layout if there is a database. None is created. */
export async function settingsOf(options: GlobalOptions, uses: Connections = []): Promise<Settings> {
  const settings = loadSettings(options, process.env, uses);
  return isMissing(settings.database) ? settings : withSiteOf(settings, async (site) => site.settings);
}
