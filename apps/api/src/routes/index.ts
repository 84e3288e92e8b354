import type { App } from '../app';
import type { ApiParts } from '../parts';
import { addCalibrations } from './calibrations';
import { addDashboard } from './dashboard';
import { addEvents } from './events';
import { addFinding } from './finding';
import { addHealth } from './health';
import { addLayout } from './layout';
import { addMetrics } from './metrics';
import { addMotion } from './motion';
import { addOpenApi } from './openapi';
import { addPoints } from './points';
import { addPositions } from './positions';
import { addReads } from './reads';
import { addSpots } from './spots';
import { addTags } from './tags';

export async function addRoutes(app: App, parts: ApiParts): Promise<void> {
  // It describes only the routes that are added after it.
  await addOpenApi(app);
  addDashboard(app);
  for (const add of [
    addHealth,
    addMetrics,
    addFinding,
    addReads,
    addTags,
    addPositions,
    addMotion,
    addPoints,
    addSpots,
    addCalibrations,
    addLayout,
    addEvents,
  ]) {
    add(app, parts);
  }
}
