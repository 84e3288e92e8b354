import type { JSX } from 'preact';
import { status } from '../state/news';
import { linkTo } from '../state/route';
import { Notice } from './notice';

/** Tags of a reader that is down look as they did, so a page that shows tags has to say so. */
export function Outages(): JSX.Element | null {
  const down = status.value?.readers.filter(({ state }) => state === 'down').map(({ name }) => name) ?? [];
  if (down.length === 0) return null;
  return (
    <Notice tone="warn">
      {down.length === 1 ? `Reader ${down[0]} is down. Its` : `Readers ${down.join(', ')} are down. Their`} tags are
      shown where they were last heard. <a href={linkTo('health')}>See why</a>
    </Notice>
  );
}
