import { signal } from '@preact/signals';
import { stored } from './stored';

export const token = stored<string>('token', '');
export const connection = signal<'live' | 'lost' | 'locked'>('live');

let clockOffsetMs = 0;

const TICK_MS = 5000;
const ticks = signal(0);
setInterval(() => document.hidden || ticks.value++, TICK_MS);

/** Ages are judged by the server's clock, because a phone's may differ. Whatever asks is drawn again as time passes. */
export function serverNowMs(): number {
  void ticks.value;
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

export async function get<T>(path: string): Promise<T> {
  return (await request(path)).json();
}

/** A file is sent as it is, and anything else as JSON. */
export async function change<T>(method: 'POST' | 'PUT' | 'PATCH' | 'DELETE', path: string, body?: object): Promise<T> {
  const response = await request(path, { method, body: body instanceof Blob ? body : body && JSON.stringify(body) });
  return response.status === 204 ? (undefined as T) : response.json();
}
