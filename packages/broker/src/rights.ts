/** Who may do what at the embedded broker. */
import { createHash, timingSafeEqual } from 'node:crypto';
import { READS_PREFIX, TOPIC_ROOT } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';

/** The user name of tagrange's own processes. Their password is a secret kept in the database. */
export const SERVICE_USER = 'tagrange-service';

/** How the client ids of tagrange's own processes start. */
export const OWN_CLIENT_PREFIX = 'tagrange-';

function isSame(given: string | Buffer | undefined, expected: string): boolean {
  const digest = (text: string | Buffer): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given ?? ''), digest(expected));
}

export function roleOf(
  login: { username?: string; password?: Buffer },
  { username, password }: Settings['mqtt'],
  serviceSecret: string,
): 'service' | 'reader' | undefined {
  if (login.username === SERVICE_USER && isSame(login.password, serviceSecret)) return 'service';
  // Another site's scheduler is refused even where anyone may connect, or its estimates would vanish unnoticed.
  if (username === undefined || password === undefined) return login.username === SERVICE_USER ? undefined : 'reader';
  return isSame(login.password, password) && login.username === username ? 'reader' : undefined;
}

/** Whether subscribers trust the topic to come from tagrange, or from the broker. */
export function isReserved(topic: string, { homeAssistant }: Settings): boolean {
  if (topic.startsWith(TOPIC_ROOT)) return !topic.startsWith(READS_PREFIX);
  return topic.startsWith('$') || (topic.startsWith(`${homeAssistant.discoveryPrefix}/`) && topic.endsWith('/config'));
}
