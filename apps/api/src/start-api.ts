import { type AddressInfo, isIPv6 } from 'node:net';
import { messageOf, UserError } from '@tagrange/contract';
import { isLoopback } from '@tagrange/settings';
import { createApp } from './app';
import type { ApiParts } from './parts';
import { addRoutes } from './routes';

export interface RunningApi {
  /** Where a browser on this machine finds the dashboard. */
  url: string;
  stop(): Promise<void>;
}

function explainListenFailure(error: unknown, host: string, port: number): UserError {
  switch ((error as NodeJS.ErrnoException).code) {
    case 'EADDRINUSE':
      return new UserError(
        `HTTP port ${port} is already in use: stop what holds it, or pick another with --http-port.`,
      );
    case 'EACCES':
      return new UserError(`This user may not listen on HTTP port ${port}: pick one above 1023 with --http-port.`);
    default:
      return new UserError(`Cannot listen for HTTP on ${host} (${messageOf(error)}): check http.host.`);
  }
}

function browsableHost(host: string): string {
  if (host === '0.0.0.0' || host === '::') return '127.0.0.1';
  return isIPv6(host) ? `[${host}]` : host;
}

/** `const api = await startApi({ site, settings, logger, isReady })` serves HTTP until `api.stop()`. */
export async function startApi(parts: ApiParts): Promise<RunningApi> {
  const { host, port, token } = parts.settings.http;
  if (!isLoopback(host) && !token) {
    throw new UserError(`HTTP on ${host} would be open to the network: set http.token, or use host 127.0.0.1.`);
  }
  const app = createApp(parts);
  await addRoutes(app, parts);
  await app.ready();
  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    throw explainListenFailure(error, host, port);
  }
  const address = app.server.address() as AddressInfo;
  return { url: `http://${browsableHost(host)}:${address.port}`, stop: () => app.close() };
}
