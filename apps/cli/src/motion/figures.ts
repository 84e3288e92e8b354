import type { Place, Track, TrackPoint, Trail } from '@tagrange/contract';
import { figure, type Mark, type Panel } from '@tagrange/plots';
import { type Settings, tagName } from '@tagrange/settings';
import { antennaName, clockTime, harmless, remark } from '../views/words';

const MOST_RUNS = 12;
const NOTHING: Panel = {
  title: 'No reads were found',
  x: { label: '' },
  y: { label: '' },
  marks: [{ kind: 'points', x: [0, 1], y: [0, 1], radiusPx: 0 }],
};

function newest<Run>(runs: readonly Run[]): Run[] {
  if (runs.length > MOST_RUNS) remark(`The plot shows the newest ${MOST_RUNS} of ${runs.length} runs.`);
  return runs.slice(-MOST_RUNS);
}

function trackPanels({ epc, points, ...antenna }: Track, settings: Settings): Panel[] {
  const x = points.map(({ time }) => (Date.parse(time) - Date.parse(points[0].time)) / 1000);
  const series = (of: (point: TrackPoint) => number | null | undefined): number[] =>
    points.map((point) => of(point) ?? Number.NaN);
  const time = { label: `seconds since ${clockTime(points[0].time)} UTC` };
  const lost: Mark = {
    kind: 'points',
    x,
    y: series(({ displacementM }) => (displacementM === null ? 0 : null)),
    colour: 1,
    label: 'phase lost',
  };
  const losses = points.some(({ displacementM }) => displacementM === null) ? [lost] : [];
  const zero: Mark = { kind: 'line', x: [0, x[x.length - 1]], y: [0, 0], colour: 'grey', dashed: true };
  const distance: Mark[] = [
    {
      kind: 'band',
      x,
      low: series(({ intervalM }) => intervalM?.[0]),
      high: series(({ intervalM }) => intervalM?.[1]),
      label: '95% interval',
    },
    { kind: 'line', x, y: series(({ distanceM }) => distanceM) },
  ];
  const isRanged = points.some(({ distanceM }) => distanceM !== null);
  return [
    {
      title: harmless(tagName(settings, epc) ?? epc),
      x: time,
      y: { label: 'displacement (m)' },
      marks: [zero, { kind: 'line', x, y: series(({ displacementM }) => displacementM) }, ...losses],
    },
    {
      title: harmless(antennaName(antenna)),
      x: time,
      y: { label: 'speed away from the antenna (m/s)' },
      marks: [zero, { kind: 'line', x, y: series(({ velocityMps }) => velocityMps) }],
    },
    {
      title: isRanged ? '' : 'No calibration',
      x: time,
      y: { label: 'distance (m)' },
      marks: isRanged ? distance : [zero],
    },
  ];
}

export function tracksFigure(tracks: readonly Track[], settings: Settings): string {
  if (tracks.length === 0) return figure([NOTHING]);
  return figure(
    newest(tracks).flatMap((track) => trackPanels(track, settings)),
    { columns: 3, panelWidthPx: 400, panelHeightPx: 280 },
  );
}

function through(places: readonly Place[]): { x: number[]; y: number[] } {
  return { x: places.map(([xM]) => xM), y: places.map(([, yM]) => yM) };
}

function trailPanel({ epc, points }: Trail, settings: Settings): Panel {
  const antennas = settings.readers.flatMap((reader) =>
    reader.antennas.flatMap(({ positionM }): Place[] => (positionM ? [[positionM[0], positionM[1]]] : [])),
  );
  const places = points.map(({ positionM }) => positionM);
  const { positionM: endM, radius95M } = points[points.length - 1];
  const circle = Array.from(
    { length: 49 },
    (_, i): Place => [
      endM[0] + radius95M * Math.cos((i * Math.PI) / 24),
      endM[1] + radius95M * Math.sin((i * Math.PI) / 24),
    ],
  );
  const all = through([...antennas, ...places, ...settings.gates.flatMap(({ lineM }) => lineM)]);
  const [xs, ys] = [all.x, all.y].map((values) => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ]);
  // One scale for both axes, so that the floor keeps its shape.
  const halfM = 0.55 * Math.max(xs[1] - xs[0], ys[1] - ys[0], 1);
  const range = ([low, high]: number[]): [number, number] => [(low + high) / 2 - halfM, (low + high) / 2 + halfM];
  return {
    title: `${harmless(tagName(settings, epc) ?? epc)}, ${clockTime(points[0].time).slice(11)} UTC`,
    x: { label: 'x (m)', range: range(xs) },
    y: { label: 'y (m)', range: range(ys) },
    square: true,
    marks: [
      ...settings.gates.map(
        ({ lineM }, i): Mark => ({ kind: 'line', ...through(lineM), colour: 1, label: i === 0 ? 'gate' : undefined }),
      ),
      { kind: 'points', ...through(antennas), colour: 'ink', radiusPx: 4, label: 'antenna' },
      { kind: 'line', ...through(places), label: 'trail' },
      { kind: 'points', ...through([places[0]]), colour: 2, radiusPx: 4, label: 'start' },
      { kind: 'line', ...through(circle), colour: 'grey', dashed: true, label: '95% at the end' },
    ],
  };
}

export function trailsFigure(trails: readonly Trail[], settings: Settings): string {
  if (trails.length === 0) return figure([NOTHING]);
  return figure(
    newest(trails).map((trail) => trailPanel(trail, settings)),
    { panelWidthPx: 480, panelHeightPx: 480 },
  );
}
