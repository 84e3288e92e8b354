import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { App } from '../app';

/** The build puts these in dashboard/, beside the bundle. No request ever names a path on disk. */
const FILES = [
  { url: '/', name: 'index.html', type: 'text/html; charset=utf-8' },
  { url: '/main.js', name: 'main.js', type: 'text/javascript; charset=utf-8' },
  { url: '/main.css', name: 'main.css', type: 'text/css; charset=utf-8' },
  { url: '/icon.svg', name: 'icon.svg', type: 'image/svg+xml' },
  { url: '/inter.woff2', name: 'inter.woff2', type: 'font/woff2' },
];

export function addDashboard(app: App): void {
  for (const { url, name, type } of FILES) {
    app.get(url, { config: { open: true }, schema: { hide: true } }, async (request, reply) => {
      const bytes = await readFile(new URL(`./dashboard/${name}`, import.meta.url));
      const etag = `"${createHash('sha256').update(bytes).digest('base64url')}"`;
      reply.headers({ etag, 'cache-control': 'no-cache' }).type(type);
      return request.headers['if-none-match'] === etag ? reply.code(304).send() : bytes;
    });
  }
}
