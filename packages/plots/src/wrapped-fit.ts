import type { AngularData, Prediction, WrappedFit } from '@tagrange/model';
import { centred, TURN, wrap } from '@tagrange/model/numerics';
import type { Axis, Mark, Panel } from './panel';

const GRID_POINTS = 400;
const Z_95 = 1.96;
/** The polar view leaves a hole, where every angle would look the same. */
const INNER_RADIUS = 0.2;

export const ANGLE_AXIS: Axis = {
  label: 'angle (rad)',
  range: [0, TURN],
  ticks: ['0', 'π/2', 'π', '3π/2', '2π'].map((text, quarters) => ({ at: (quarters * TURN) / 4, text })),
};

/** The wrapped fit, its polar view, the wrap number and the latent curve, over the data and any further inputs. */
export function wrappedFitPanels(data: AngularData, fit: WrappedFit, alsoShown: number[] = []): Panel[] {
  const shown = [...Array.from(data.x), ...alsoShown];
  const low = shown.reduce((a, b) => Math.min(a, b));
  const span = shown.reduce((a, b) => Math.max(a, b)) - low || 1;
  const curve = fit.predict(Array.from({ length: GRID_POINTS }, (_, i) => low + (span * i) / (GRID_POINTS - 1)));
  const across: Axis = { label: 'x', range: [low, low + span] };
  const points: Mark = { kind: 'points', x: data.x, y: Array.from(data.y, wrap), colour: 'ink', radiusPx: 2 };
  const wraps = curve.map(({ wrapNumber }) => ({ mean: wrapNumber.mean, sd: Math.sqrt(wrapNumber.variance) }));
  const latents = curve.map(({ latent }) => latent);
  const x = curve.map((at) => at.x);
  return [
    { title: 'Wrapped fit', x: across, y: ANGLE_AXIS, marks: [...wrappedMarks(curve), { ...points, label: 'data' }] },
    polarPanel(data, curve, (value) => INNER_RADIUS + ((1 - INNER_RADIUS) * (value - low)) / span),
    { title: 'Wrap number', x: across, y: { label: 'whole turns' }, marks: spreadMarks(x, wraps, 1, '± 1 sd') },
    {
      title: 'Latent curve',
      x: across,
      y: { label: 'unwrapped angle (rad)' },
      marks: spreadMarks(x, latents, Z_95, '95% band'),
    },
  ];
}

/** A line of angles that leaves one edge of the panel and comes back at the other. */
export function wrappedLine(x: number[], angles: number[]): { kind: 'line'; x: number[]; y: number[] } {
  const pieces = copiesInView(x, angles);
  return { kind: 'line', x: pieces.x, y: pieces.y };
}

/** The unwrapped path, once for every turn on which it or its band can show. */
function copiesInView(x: number[], angles: number[]): { x: number[]; y: number[]; index: number[] } {
  const path = angles.slice();
  for (let i = 1; i < path.length; i++) path[i] = path[i - 1] + centred(angles[i] - angles[i - 1]);
  const copies: ReturnType<typeof copiesInView> = { x: [], y: [], index: [] };
  for (let turns = Math.floor(Math.min(...path) / TURN) - 1; TURN * (turns - 1) < Math.max(...path); turns++) {
    for (const [i, level] of path.entries()) {
      const y = level - TURN * turns;
      const isInView = Math.abs(y - Math.PI) < 1.25 * TURN;
      copies.x.push(x[i]);
      copies.y.push(isInView ? y : Number.NaN);
      copies.index.push(i);
    }
    copies.x.push(Number.NaN);
    copies.y.push(Number.NaN);
    copies.index.push(0);
  }
  return copies;
}

function halfWidth({ sd }: Prediction): number {
  return Math.min(Math.PI, Z_95 * sd);
}

function wrappedMarks(curve: Prediction[]): Mark[] {
  const { x, y, index } = copiesInView(
    curve.map((at) => at.x),
    curve.map(({ mean }) => mean),
  );
  const edge = (side: number): number[] => y.map((mean, i) => mean + side * halfWidth(curve[index[i]]));
  return [
    { kind: 'line', x, y, label: 'mean' },
    { kind: 'band', x, low: edge(-1), high: edge(1), label: '95% of new angles' },
  ];
}

function spreadMarks(x: number[], spreads: Prediction['latent'][], width: number, label: string): Mark[] {
  const edge = (side: number): number[] => spreads.map(({ mean, sd }) => mean + side * width * sd);
  return [
    { kind: 'line', x, y: edge(0), label: 'mean' },
    { kind: 'band', x, low: edge(-1), high: edge(1), label },
  ];
}

function polarPanel(data: AngularData, curve: Prediction[], radiusOf: (x: number) => number): Panel {
  const place = (x: ArrayLike<number>, angles: ArrayLike<number>): { x: number[]; y: number[] } => ({
    x: Array.from(angles, (angle, i) => radiusOf(x[i]) * Math.cos(angle)),
    y: Array.from(angles, (angle, i) => radiusOf(x[i]) * Math.sin(angle)),
  });
  const edge = (side: number): ReturnType<typeof place> =>
    place(
      curve.map(({ x }) => x),
      curve.map((at) => at.mean + side * halfWidth(at)),
    );
  const axis = (label: string): Axis => ({ label, range: [-1.05, 1.05] });
  const marks: Mark[] = [
    { kind: 'line', ...edge(0), label: 'mean' },
    { kind: 'line', ...edge(-1), colour: 5, dashed: true, label: '95% of new angles' },
    { kind: 'line', ...edge(1), colour: 5, dashed: true },
    { kind: 'points', ...place(data.x, data.y), colour: 'ink', radiusPx: 2 },
  ];
  return {
    title: 'Polar view: the radius r grows with x',
    x: axis('r cos(angle)'),
    y: axis('r sin(angle)'),
    marks,
    square: true,
  };
}
