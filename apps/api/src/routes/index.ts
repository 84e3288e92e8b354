import type { App } from '../app';
import type { ApiParts } from '../parts';
import { addDashboard } from './dashboard';
import { addHealth } from './health';
import { addOpenApi } from './openapi';

export async function addRoutes(app: App, parts: ApiParts): Promise<void> {
  // It describes only the routes that are added after it.
  await addOpenApi(app);
  addDashboard(app);
  addHealth(app, parts);
}
