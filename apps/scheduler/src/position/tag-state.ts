import type { Antenna, Estimate, Position } from '@tagrange/contract';

/** A change smaller than this, or than the estimate's own noise, is not news. */
const LEAST_CHANGE_M = 0.1;
/** Of the 95% half-width. Successive estimates of a still tag share their echoes, and differ by far less than it. */
const LEAST_CHANGE_SHARE = 0.25;

/** What Home Assistant is told of a tag. Null is its "unknown". */
export interface TagState {
  present: boolean;
  zone: string | null;
  xM: number | null;
  yM: number | null;
  radius95M: number | null;
  /** By `antennaKey`. */
  distances: Record<string, { distanceM: number | null; marginM: number | null }>;
}

/** Letters, digits, `_` and `-` only, as a discovery topic demands. No two antennas share a key. */
export function antennaKey({ reader, antenna }: Antenna): string {
  return `${reader.replace(/[^A-Za-z0-9]/gu, (character) => `-${character.codePointAt(0)?.toString(16)}-`)}_${antenna}`;
}

function centimetres(valueM: number | undefined | null): number | null {
  return valueM == null ? null : Number(valueM.toFixed(2));
}

export function tagState(estimates: Estimate[], position: Position | undefined, zone: string | null): TagState {
  const present = estimates.some(({ stale }) => !stale);
  const placed = position?.status === 'ok' && !position.stale ? position : undefined;
  const distances = estimates.map(({ stale, distanceM, intervalM, ...antenna }) => [
    antennaKey(antenna),
    {
      distanceM: stale ? null : centimetres(distanceM),
      marginM: stale ? null : centimetres(intervalM && (intervalM[1] - intervalM[0]) / 2),
    },
  ]);
  return {
    present,
    zone,
    xM: centimetres(placed?.positionM?.[0]),
    yM: centimetres(placed?.positionM?.[1]),
    radius95M: centimetres(placed?.radius95M),
    distances: Object.fromEntries(distances),
  };
}

export function hasReallyChanged(before: TagState, now: TagState): boolean {
  const moved = (fromM: number | null | undefined, toM: number | null, marginM: number | null): boolean =>
    fromM == null || toM === null
      ? fromM !== toM
      : Math.abs(toM - fromM) > Math.max(LEAST_CHANGE_M, LEAST_CHANGE_SHARE * (marginM ?? 0));
  return (
    before.present !== now.present ||
    before.zone !== now.zone ||
    moved(before.xM, now.xM, now.radius95M) ||
    moved(before.yM, now.yM, now.radius95M) ||
    Object.entries(now.distances).some(([key, { distanceM, marginM }]) =>
      moved(before.distances[key]?.distanceM, distanceM, marginM),
    )
  );
}
