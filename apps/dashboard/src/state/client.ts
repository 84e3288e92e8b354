import { signal } from '@preact/signals';
import { stored } from './stored';

export const token = stored<string>('token', '');
export const connection = signal<'live' | 'lost' | 'locked'>('live');

let clockOffsetMs = 0;

/** Ages are judged by the server's clock, because a phone's may differ. */
export function serverNowMs(): number {
  return Date.now() + clockOffsetMs;
}

function followClock(response: Response): void {
  const offsetMs = Date.parse(response.headers.get('date') ?? '') - Date.now();
  // The header has whole seconds, so a small offset is only its rounding.
  clockOffsetMs = Math.abs(offsetMs) > 5000 ? offsetMs : 0;
}

export class RequestError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

async function send(path: string, init: RequestInit): Promise<Response> {
  try {
    // Relative, so that the page works under a reverse proxy's prefix.
    return await fetch(`api/${path}`, {
      ...init,
      headers: token.value ? { authorization: `Bearer ${token.value}` } : {},
    });
  } catch {
    if (init.signal?.reason?.name !== 'AbortError') connection.value = 'lost';
    throw new RequestError(0, 'tagrange does not answer. Check that “tagrange serve” is running.');
  }
}

export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const response = await send(path, init);
  followClock(response);
  if (response.status === 401) connection.value = 'locked';
  else connection.value = response.status >= 500 && !init.method ? 'lost' : 'live';
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new RequestError(response.status, body.error ?? `The server answered ${response.status}.`);
}

export async function change<T>(method: 'POST' | 'PATCH' | 'DELETE', path: string, body?: object): Promise<T> {
  const response = await request(path, { method, body: body && JSON.stringify(body) });
  return response.status === 204 ? (undefined as T) : response.json();
}
