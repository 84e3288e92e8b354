import { networkInterfaces } from 'node:os';
import {
  type Layout,
  type LayoutState,
  layoutSchema,
  layoutStateSchema,
  namesImportSchema,
  type Place,
} from '@tagrange/contract';
import { isLoopback, type Settings } from '@tagrange/settings';
import type { Site } from '@tagrange/site';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { App } from '../app';
import { text } from '../fields';
import type { ApiParts } from '../parts';
import { addUploads, uploadOf } from '../uploads';

const DEFAULT_PORTS: Record<string, number> = { 'mqtts:': 8883, 'ws:': 80, 'wss:': 443 };

/** Only the host and port of a broker's URL are told, because the rest may hold a password. */
function brokerOf({ url, host, port, username, listenTls }: Settings['mqtt']): Layout['broker'] {
  if (url === undefined) {
    const named = host === '0.0.0.0' || host === '::' ? null : host;
    const tlsPort = listenTls?.allowPlain ? undefined : listenTls?.port;
    return {
      embedded: true,
      host: named,
      port: tlsPort ?? port,
      tls: tlsPort !== undefined,
      loopbackOnly: isLoopback(host),
      needsLogin: username !== undefined,
    };
  }
  const outside = URL.canParse(url) ? new URL(url) : undefined;
  return {
    embedded: false,
    host: outside?.hostname || null,
    port: Number(outside?.port) || (DEFAULT_PORTS[outside?.protocol ?? ''] ?? 1883),
    tls: outside?.protocol === 'mqtts:' || outside?.protocol === 'wss:',
    loopbackOnly: false,
    needsLogin: Boolean(username || outside?.username),
  };
}

function layoutOf(site: Site, mqtt: Settings['mqtt']): Layout {
  const { tags, readers, zones, room, staleAfterS } = site.settings;
  const antennas = readers.flatMap(({ name, antennas }) =>
    antennas.flatMap(({ port, positionM }) =>
      positionM ? { reader: name, antenna: port, positionM: [positionM[0], positionM[1]] as Place } : [],
    ),
  );
  const hasFloorPlan = site.layout.state().floorPlan !== null;
  return { tags, antennas, zones, boundsM: room.boundsM ?? null, hasFloorPlan, staleAfterS, broker: brokerOf(mqtt) };
}

function ownAddresses(): string[] {
  const all = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  return all.filter(({ family, internal }) => family === 'IPv4' && !internal).map(({ address }) => address);
}

const state = { 200: layoutStateSchema };

const schemas = {
  layout: { summary: 'The room, zones, antenna positions and tag names', response: { 200: layoutSchema } },
  settings: {
    summary: 'The whole layout in the shape of the config, and which of it the config file sets',
    response: state,
  },
  change: {
    summary: 'Change the layout',
    description:
      'The body has the shape of the config. What it does not mention stays, and null unsets a key. An entry of a list is found by its epc, port or name; "remove": true removes it, and "rename" gives it another name.',
    body: z.record(z.string(), z.unknown()),
    response: state,
  },
  export: { summary: 'The layout as a config file, in YAML' },
  names: {
    summary: 'Name tags. The body is a CSV file with the columns epc and name',
    querystring: z.object({
      encoding: text.optional().describe('For a file that is not Unicode, such as windows-1252'),
    }),
    response: { 200: namesImportSchema },
  },
  floorPlan: { summary: 'The picture of the floor plan' },
  upload: { summary: 'Upload the floor plan. The body is a PNG, JPEG, WebP, GIF or SVG file', response: state },
  remove: { summary: 'Remove the uploaded floor plan', response: state },
};

/** An SVG that is opened by itself could otherwise run its scripts as this origin. In an `img`, it never runs any. */
const PICTURE_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";
const MAX_CHANGE_BYTES = 2 * 2 ** 20;

export function addLayout(app: App, { site, settings }: ApiParts): void {
  const { layout } = site;
  /** Another process may have just changed it, and the page that asked for the change expects to see it. */
  const preHandler = (): Promise<void> => layout.refresh();
  const stateFor = ({ access }: FastifyRequest): LayoutState => ({
    ...layout.state(),
    access,
    addresses: ownAddresses(),
  });

  app.get('/api/layout', { schema: schemas.layout, preHandler }, () => layoutOf(site, settings.mqtt));
  app.get('/api/layout/settings', { schema: schemas.settings, preHandler }, stateFor);
  app.patch('/api/layout/settings', { schema: schemas.change, bodyLimit: MAX_CHANGE_BYTES }, async (request) => {
    await layout.change(request.body);
    return stateFor(request);
  });
  app.get('/api/layout/export', { schema: schemas.export, preHandler }, (_request, reply) =>
    reply
      .type('application/yaml; charset=utf-8')
      .header('content-disposition', 'attachment; filename="layout.yaml"')
      .send(layout.yaml()),
  );

  app.get('/api/floor-plan', { schema: schemas.floorPlan }, async (_request, reply) => {
    const { type, bytes } = await layout.floorPlan();
    return reply.header('content-security-policy', PICTURE_POLICY).type(type).send(bytes);
  });
  app.delete('/api/floor-plan', { schema: schemas.remove }, async (request) => {
    await layout.setFloorPlan(null);
    return stateFor(request);
  });

  addUploads(app, (uploads) => {
    uploads.put('/api/floor-plan', { schema: schemas.upload }, async (request) => {
      await layout.setFloorPlan(uploadOf(request));
      return stateFor(request);
    });
    uploads.post('/api/layout/names', { schema: schemas.names }, (request) =>
      layout.importNames(uploadOf(request), request.query.encoding),
    );
  });
}
