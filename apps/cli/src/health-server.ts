import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/** Only /healthz, for a process without the api role. */
export async function startHealthServer(
  { host, port }: { host: string; port: number },
  isReady: () => boolean,
): Promise<{ url: string; stop(): Promise<void> }> {
  const server = createServer((request, response) => {
    if (request.url !== '/healthz') response.writeHead(404).end();
    else
      response.writeHead(isReady() ? 200 : 503, { 'content-type': 'application/json' }).end(`{"ready":${isReady()}}`);
  });
  await once(server.listen(port, host), 'listening');
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async stop(): Promise<void> {
      server.close().closeAllConnections();
    },
  };
}
