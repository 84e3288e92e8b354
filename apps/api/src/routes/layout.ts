import { readFile, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { type Layout, layoutSchema, NotFoundError, type Place } from '@tagrange/contract';
import { isLoopback, type Settings } from '@tagrange/settings';
import type { App } from '../app';
import type { ApiParts } from '../parts';

const MAX_FLOOR_PLAN_BYTES = 20 * 2 ** 20;

const PICTURE_TYPES = new Map([
  ['.png', 'image/png'],
  ['.jpg', 'image/jpeg'],
  ['.jpeg', 'image/jpeg'],
  ['.webp', 'image/webp'],
  ['.gif', 'image/gif'],
  ['.svg', 'image/svg+xml'],
]);

const DEFAULT_PORTS: Record<string, number> = { 'mqtts:': 8883, 'ws:': 80, 'wss:': 443 };

/** Only the host and port of a broker's URL are told, because the rest may hold a password. */
function brokerOf({ url, host, port, username }: Settings['mqtt']): Layout['broker'] {
  if (url === undefined) {
    const named = host === '0.0.0.0' || host === '::' ? null : host;
    return { embedded: true, host: named, port, loopbackOnly: isLoopback(host), needsLogin: username !== undefined };
  }
  const outside = URL.canParse(url) ? new URL(url) : undefined;
  return {
    embedded: false,
    host: outside?.hostname || null,
    port: Number(outside?.port) || (DEFAULT_PORTS[outside?.protocol ?? ''] ?? 1883),
    loopbackOnly: false,
    needsLogin: Boolean(username || outside?.username),
  };
}

function layoutOf({ tags, readers, zones, room, staleAfterS, mqtt }: Settings): Layout {
  const antennas = readers.flatMap(({ name, antennas }) =>
    antennas.flatMap(({ port, positionM }) =>
      positionM ? { reader: name, antenna: port, positionM: [positionM[0], positionM[1]] as Place } : [],
    ),
  );
  const hasFloorPlan = room.floorPlan !== undefined;
  return { tags, antennas, zones, boundsM: room.boundsM ?? null, hasFloorPlan, staleAfterS, broker: brokerOf(mqtt) };
}

async function readFloorPlan(path: string | undefined): Promise<{ type: string; bytes: Buffer }> {
  const type = PICTURE_TYPES.get(extname(path ?? '').toLowerCase());
  const file = path === undefined ? undefined : await stat(path).catch(() => undefined);
  if (!path || !type || !file?.isFile() || file.size > MAX_FLOOR_PLAN_BYTES) {
    throw new NotFoundError('Set room.floorPlan to a PNG, JPEG, WebP, GIF or SVG file of at most 20 MB.');
  }
  return { type, bytes: await readFile(path) };
}

export function addLayout(app: App, { settings }: ApiParts): void {
  app.get(
    '/api/layout',
    {
      schema: {
        summary: 'The room, zones, antenna positions and tag names in the config',
        response: { 200: layoutSchema },
      },
    },
    () => layoutOf(settings),
  );
  app.get(
    '/api/floor-plan',
    { schema: { summary: 'The picture that room.floorPlan names' } },
    async (_request, reply) => {
      const { type, bytes } = await readFloorPlan(settings.room.floorPlan);
      // An SVG that is opened by itself could otherwise run as this origin.
      return reply
        .header('content-security-policy', "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:")
        .type(type)
        .send(bytes);
    },
  );
}
