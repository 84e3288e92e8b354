import type { Place, Track, Trail } from '@tagrange/contract';
import { type Settings, tagName } from '@tagrange/settings';
import { table } from '../output';
import { antennaName, clockTime, metres } from '../views/words';

function secondsOf(points: readonly { time: string }[]): string {
  return `${((Date.parse(points[points.length - 1].time) - Date.parse(points[0].time)) / 1000).toFixed(1)} s`;
}

function topSpeed(speedsMps: readonly number[]): string {
  return speedsMps.length === 0 ? '-' : `${speedsMps.reduce((a, b) => Math.max(a, b)).toFixed(2)} m/s`;
}

function trackRow({ epc, passage, points, ...antenna }: Track, settings: Settings): string[] {
  const [first, last] = [points[0], points[points.length - 1]];
  const held = points.filter(({ displacementM }) => displacementM !== null);
  const movedM = held.length > 0 ? Number(held[held.length - 1].displacementM) - Number(held[0].displacementM) : null;
  const losses = last.losses - (held[0]?.losses ?? 0);
  const lost = losses === 1 ? 'lost once' : `lost ${losses} times`;
  return [
    tagName(settings, epc) ?? epc,
    antennaName(antenna),
    clockTime(first.time),
    secondsOf(points),
    passage?.replace('-', ' ') ?? '-',
    metres(first.distanceM),
    metres(last.distanceM),
    losses > 0 && movedM !== null ? `about ${metres(movedM)}` : metres(movedM, 0),
    topSpeed(held.map(({ velocityMps }) => Math.abs(Number(velocityMps)))),
    held.length === 0 ? 'never held' : losses === 0 ? 'held' : lost,
  ];
}

export function tracksView(tracks: readonly Track[], settings: Settings): string {
  if (tracks.length === 0)
    return 'No reads without a measured distance or place were found. "tagrange status" shows what has arrived.';
  const head = [
    'Tag',
    'Antenna',
    'Start (UTC)',
    'Length',
    'Passage',
    'From',
    'To',
    'Displacement',
    'Top speed',
    'Phase',
  ];
  return table(
    head,
    tracks.map((track) => trackRow(track, settings)),
  );
}

function placeText([xM, yM]: Place, radius95M: number): string {
  return `(${xM.toFixed(2)}, ${yM.toFixed(2)}) ± ${metres(radius95M)}`;
}

export function trailsView(trails: readonly Trail[], settings: Settings): string {
  if (trails.length === 0) {
    return 'No trail was found. A trail needs reads without a measured distance or place, from two antennas that have a positionM.';
  }
  const rows = trails.map(({ epc, points }) => [
    tagName(settings, epc) ?? epc,
    clockTime(points[0].time),
    secondsOf(points),
    ...[points[0], points[points.length - 1]].map(({ positionM, radius95M }) => placeText(positionM, radius95M)),
    points.some(({ moving }) => moving)
      ? topSpeed(points.map(({ velocityMps }) => Math.hypot(...velocityMps)))
      : 'still',
  ]);
  const crossings = trails.flatMap(({ epc, crossings }) =>
    crossings.map(({ gate, direction, time }) => [
      tagName(settings, epc) ?? epc,
      clockTime(time),
      gate,
      direction.replaceAll('-', ' '),
    ]),
  );
  const runs = table(['Tag', 'Start (UTC)', 'Length', 'From', 'To', 'Top speed'], rows);
  if (settings.gates.length === 0) return runs;
  return `${runs}\n\n${crossings.length > 0 ? table(['Tag', 'Crossed (UTC)', 'Gate', 'Direction'], crossings) : 'No gate was crossed.'}`;
}
