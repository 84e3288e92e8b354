import { resolveTag, SharedNameError } from '@tagrange/settings';
import type { Site } from '@tagrange/site';
import type { App } from './app';

/** Lets a tag's name stand for the `epc` in any route's path or query. */
export function acceptTagNames(app: App, site: Site): void {
  app.addHook('preHandler', async ({ params, query }) => {
    for (const fields of [params, query] as { epc?: unknown }[]) {
      if (typeof fields?.epc !== 'string') continue;
      try {
        fields.epc = resolveTag(site.settings, fields.epc);
      } catch (error) {
        // Text that names no tag is left to the route, which knows whether that is a 400 or a 404.
        if (error instanceof SharedNameError) throw error;
      }
    }
  });
}
