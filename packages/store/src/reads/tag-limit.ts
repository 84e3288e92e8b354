import type { Queries } from '../engine/database';
import { readCounters } from '../status/counters';
import type { Reject } from './batch';
import type { LinkGroup } from './link-groups';

const LOOKUP_SIZE = 1000;

/** Splits off the reads of tags that would take the site past `maxTags`. Known tags always pass. */
export async function limitTags(
  queries: Queries,
  groups: LinkGroup[],
  maxTags: number | undefined,
): Promise<{ admitted: LinkGroup[]; refused: Reject[] }> {
  const room = maxTags === undefined ? groups.length : maxTags - (await readCounters(queries)).tags;
  if (room >= groups.length) return { admitted: groups, refused: [] };

  const unknown = new Set(groups.map(({ epc }) => epc));
  const epcs = [...unknown];
  for (let at = 0; at < epcs.length; at += LOOKUP_SIZE) {
    const some = epcs.slice(at, at + LOOKUP_SIZE);
    for (const { epc } of await queries.selectFrom('tags').select('epc').where('epc', 'in', some).execute()) {
      unknown.delete(epc);
    }
  }
  const excess = new Set([...unknown].slice(Math.max(0, room)));
  const reason = `The site has reached its limit of ${maxTags} tags. Raise limits.tags in the config.`;
  return {
    admitted: groups.filter(({ epc }) => !excess.has(epc)),
    refused: groups
      .filter(({ epc }) => excess.has(epc))
      .flatMap(({ reader, reads }) =>
        reads.map((read) => ({ source: reader, reader, reason, text: JSON.stringify(read) })),
      ),
  };
}
