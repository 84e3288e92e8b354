import { startApi } from '@tagrange/api';
import { type Address, startPublisher } from '@tagrange/broker';
import { type Logger, messageOf } from '@tagrange/contract';
import { brokerAddress, openWebhook, startIngest } from '@tagrange/ingest';
import { startScheduler } from '@tagrange/scheduler';
import type { Settings } from '@tagrange/settings';
import { createSite, type Site } from '@tagrange/site';
import { openStore, type Store } from '@tagrange/store';
import { startHealthServer } from './health-server';
import { keepHeapLean } from './lean-heap';
import { listenError } from './listen-error';
import { ROLES, type Role } from './roles';

export interface ServiceOptions {
  log: Logger;
  roles?: readonly Role[];
  /** Answer /healthz even without the api role. */
  health?: boolean;
}

export interface Service {
  site: Site;
  /** Null if no role of this process needs one. Neither holds a login. */
  httpUrl: string | null;
  brokerUrl: string | null;
  /** Stores what has arrived, publishes what is known, and closes everything. */
  stop(): Promise<void>;
}

/** What to undo, in the order of starting. */
type Stops = (() => Promise<void>)[];

/** `settings` is a getter, so that readers follow the layout. A spread would copy it. */
function intakeParts(site: Site, store: Store, log: Logger): Parameters<typeof openWebhook>[0] {
  return {
    store,
    get settings(): Settings {
      return site.settings;
    },
    log,
    nowMs: site.now,
  };
}

async function startMqttRoles(
  site: Site,
  store: Store,
  { log, roles = ROLES }: ServiceOptions,
  stops: Stops,
): Promise<{ address?: Address; isReady(): boolean }> {
  const { settings } = site;
  const [ingests, schedules] = [roles.includes('ingest'), roles.includes('scheduler')];
  if (!ingests && !schedules) return { isReady: () => true };

  const ingest = ingests
    ? await startIngest(Object.assign(intakeParts(site, store, log), { shared: !schedules })).catch((error) => {
        throw listenError(error, 'mqtt', settings.mqtt);
      })
    : undefined;
  if (ingest) stops.push(ingest.stop);
  const address = ingest?.address ?? (await brokerAddress(settings, store));
  const publisher = await startPublisher(address, log);
  stops.push(publisher.stop);
  if (schedules) {
    const scheduler = await startScheduler({ site, store, publisher, logger: log });
    stops.push(() => scheduler.stop());
  }
  if (ingest) stops.push(ingest.drain);
  return { address, isReady: () => (ingest?.isReady() ?? true) && publisher.isConnected() };
}

/** Starts the roles on one database. A port of 0 takes any free one. If a part fails to start, the rest are stopped. */
export async function startService(settings: Settings, options: ServiceOptions): Promise<Service> {
  const { log, roles = ROLES } = options;
  keepHeapLean();
  const store = await openStore(settings.database, { syncCommits: settings.syncCommits, commitThread: true });
  const site = createSite({ store, settings, threads: true });
  const stops: Stops = [() => site.close()];
  async function stop(): Promise<void> {
    for (const step of stops.splice(0).reverse()) {
      await step().catch((error) => log.error(`While stopping: ${messageOf(error)}`));
    }
  }

  try {
    await site.layout.refresh();
    site.layout.follow(log);
    const { address, isReady } = await startMqttRoles(site, store, options, stops);
    const mqtt = { ...settings.mqtt, port: address?.port ?? settings.mqtt.port };
    const webhook = roles.includes('api') ? openWebhook(intakeParts(site, store, log)) : undefined;
    if (webhook) stops.push(webhook.stop);
    const starting = webhook
      ? startApi({ site, settings: { ...settings, mqtt }, logger: log, isReady, webhook })
      : options.health && startHealthServer(settings.http, isReady);
    const http = await Promise.resolve(starting).catch((error) => {
      throw listenError(error, 'http', settings.http);
    });
    if (http) stops.push(() => http.stop());
    return { site, httpUrl: http ? http.url : null, brokerUrl: address?.label ?? null, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
