/** One request of https://www.standardwebhooks.com, so that a receiver can check it with a library of its language. */
import { createHmac } from 'node:crypto';
import { messageOf, type SiteEvent } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';

export type Webhook = Settings['webhooks'][number];

const TIMEOUT_MS = 15_000;
const BASE64_PREFIX = 'whsec_';

function signatureOf(secret: string, content: string): string {
  const key = secret.startsWith(BASE64_PREFIX) ? Buffer.from(secret.slice(BASE64_PREFIX.length), 'base64') : secret;
  return `v1,${createHmac('sha256', key).update(content).digest('base64')}`;
}

/** Returns what went wrong, or null if the receiver took the event. */
export async function postSigned(
  { url, secret }: Webhook,
  event: SiteEvent,
  nowMs: number,
  signal: AbortSignal,
): Promise<string | null> {
  const body = JSON.stringify(event);
  // With the time, two sites that post to one receiver do not share ids.
  const id = `evt_${event.id}_${Date.parse(event.time)}`;
  const timestamp = String(Math.floor(nowMs / 1000));
  const request = new AbortController();
  const abort = (): void => request.abort(new Error(`no answer within ${TIMEOUT_MS / 1000} s`));
  const timer = setTimeout(abort, TIMEOUT_MS);
  signal.addEventListener('abort', abort);
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        'webhook-id': id,
        'webhook-timestamp': timestamp,
        'webhook-signature': signatureOf(secret, `${id}.${timestamp}.${body}`),
      },
      body,
      // Events go only to the address in the config.
      redirect: 'manual',
      signal: request.signal,
    });
    await response.body?.cancel();
    return response.ok ? null : `it answered ${response.status}`;
  } catch (error) {
    const { cause } = error as { cause?: NodeJS.ErrnoException };
    return cause?.code ?? messageOf(cause ?? error);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', abort);
  }
}
