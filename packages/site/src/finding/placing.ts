/** Keeps the stored copy of each tag's place, which lets a list or a map of thousands be answered without locating any. */
import { createHash } from 'node:crypto';
import type { Estimate, Progress, TagSummary } from '@tagrange/contract';
import { likelyZone } from '@tagrange/position';
import type { Settings } from '@tagrange/settings';
import type { BriefPlace, HeardLink } from '@tagrange/store';
import type { Positions, Whereabouts } from '../answering/positions';
import type { Context } from '../context';

export interface PlacedTag extends Whereabouts {
  links: HeardLink[];
}

export interface Placing {
  /** Locates the tags from their estimates as they stand, and stores their places. Those with none are left out. */
  place(epcs: readonly string[]): Promise<PlacedTag[]>;
  /** Looks at the next few thousand tags after an EPC. `last` is where to go on from, unless they were the last. */
  outdated(after: string): Promise<{ epcs: string[]; last: string | undefined }>;
  /** Places the outdated tags, for as long as time allows. */
  catchUp(budgetMs: number, onProgress?: Progress): Promise<void>;
  /** Changes with whatever in the layout can move a tag or change its zone. */
  layoutDigest(): string;
}

const TAGS_A_LOOK = 2000;
const TAGS_A_STEP = 100;

const NOWHERE: BriefPlace = { positionM: null, radius95M: null, likelyZone: null, moving: false, nearest: null };

/** An antenna that no longer hears the tag says where it used to be, so it counts only if none does. */
function nearestOf(estimates: Estimate[]): TagSummary['nearest'] {
  const heard = estimates.some(({ stale }) => !stale) ? estimates.filter(({ stale }) => !stale) : estimates;
  const ranged = heard.flatMap(({ reader, antenna, distanceM, intervalM }) =>
    distanceM === null || intervalM === null ? [] : { reader, antenna, distanceM, intervalM },
  );
  return ranged.sort((a, b) => a.distanceM - b.distanceM)[0] ?? null;
}

function briefOf({ position, estimates }: Whereabouts, { zones }: Settings): BriefPlace {
  const isPlaced = position.status === 'ok';
  return {
    positionM: isPlaced ? position.positionM : null,
    radius95M: isPlaced ? position.radius95M : null,
    likelyZone: likelyZone(position, zones),
    moving: position.moving || estimates.some(({ status, stale }) => status === 'moving' && !stale),
    nearest: nearestOf(estimates),
  };
}

function digestOf({ readers, room, zones }: Settings): string {
  const antennas = readers.flatMap(({ name, antennas }) =>
    antennas.filter(({ positionM }) => positionM).map(({ name: _, ...antenna }) => [name, antenna]),
  );
  return createHash('sha256')
    .update(JSON.stringify([antennas, room.boundsM, zones]))
    .digest('base64url')
    .slice(0, 12);
}

export function placingOf(context: Context, positions: Positions): Placing {
  const { places, calibrations } = context.store;
  let known = { settings: context.settings, digest: digestOf(context.settings) };
  function layoutDigest(): string {
    const { settings } = context;
    if (settings !== known.settings) known = { settings, digest: digestOf(settings) };
    return known.digest;
  }

  /** A new model of the room moves tags even where it changes no estimate. */
  async function basis(): Promise<string> {
    return `${layoutDigest()}/${await calibrations.rooms.idInForce()}`;
  }

  async function place(epcs: readonly string[]): Promise<PlacedTag[]> {
    // The basis is read first, so that a change during the work leaves the place outdated.
    const layout = await basis();
    const linksByTag = new Map<string, HeardLink[]>();
    for (const link of await places.linksOf(epcs))
      linksByTag.set(link.epc, [...(linksByTag.get(link.epc) ?? []), link]);
    const found = new Map((await positions.whereabouts(epcs)).map((tag) => [tag.position.epc, tag]));
    await places.save(
      [...linksByTag].map(([epc, links]) => {
        const tag = found.get(epc);
        const versions = links.reduce((sum, { version }) => sum + version, 0);
        return { epc, layout, versions, ...(tag ? briefOf(tag, context.settings) : NOWHERE) };
      }),
    );
    return [...found].map(([epc, tag]) => ({ ...tag, links: linksByTag.get(epc) ?? [] }));
  }

  const outdated: Placing['outdated'] = async (after) => places.outdated({ after, limit: TAGS_A_LOOK }, await basis());

  async function catchUp(budgetMs: number, onProgress?: Progress): Promise<void> {
    const deadlineMs = performance.now() + budgetMs;
    const epcs: string[] = [];
    for (let after: string | undefined = ''; after !== undefined && performance.now() < deadlineMs; ) {
      const some = await outdated(after);
      epcs.push(...some.epcs);
      after = some.last;
    }
    for (let at = 0; at < epcs.length && performance.now() < deadlineMs; at += TAGS_A_STEP) {
      onProgress?.(at, epcs.length);
      await place(epcs.slice(at, at + TAGS_A_STEP));
    }
    if (epcs.length > 0) onProgress?.(epcs.length, epcs.length);
  }

  return { place, outdated, catchUp, layoutDigest };
}
