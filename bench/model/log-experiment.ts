import { circularCrps, circularRmse, fitWrapped, type Method } from '@tagrange/model';
import { ANGLE_AXIS, type Mark, type Panel, wrappedLine } from '@tagrange/plots';
import { oraclePrediction } from './oracle';
import { logExample, type Simulated } from './simulate';

const SIZES = [50, 100, 150, 200];
const SEEDS = Array.from({ length: 10 }, (_, i) => i + 1);
/** The paper's sampler runs as long as in the paper. The others have converged far sooner. */
const ITERATIONS: Record<Method, number> = { wgp: 2000, paper: 10_000, coupled: 1000, manifold: 1000, gp: 1000 };
const METHODS = Object.keys(ITERATIONS) as Method[];

interface Scores {
  rmse: number;
  crps: number;
}

function score(data: Simulated, method: Method): Scores {
  const fit = fitWrapped(data, { method, iterations: ITERATIONS[method] });
  const means = fit.predict(data.testX).map(({ mean }) => mean);
  return { rmse: circularRmse(data.truth, means), crps: circularCrps(data.truth, fit.sample(data.testX)) };
}

function mean(values: number[]): number {
  return values.reduce((a, b) => a + b) / values.length;
}

/** Prints a table of mean RMSE (worst seed) and mean CRPS, and returns the figure's panels. */
export function logExperiment(hasGaps: boolean): Panel[] {
  console.log(`| n | true unwrapping | ${METHODS.join(' | ')} | wgp over true |`);
  const results = SIZES.map((size) => {
    const sets = SEEDS.map((seed) => logExample(size, hasGaps, seed));
    const oracle = sets.map((data) => circularRmse(data.truth, oraclePrediction(data)));
    const scores = METHODS.map((method) => sets.map((data) => score(data, method)));
    const rmses = scores.map((each) => each.map(({ rmse }) => rmse));
    const cell = (values: number[]): string => `${mean(values).toFixed(3)} (${Math.max(...values).toFixed(2)})`;
    console.log(
      `| ${size} | ${[oracle, ...rmses].map(cell).join(' | ')} | ${(mean(rmses[0]) / mean(oracle)).toFixed(2)} |`,
    );
    return scores;
  });
  const crpsOf = (method: number): string =>
    mean(results.flatMap((all) => all[method].map(({ crps }) => crps))).toFixed(3);
  console.log(`Mean CRPS: ${METHODS.map((method, i) => `${method} ${crpsOf(i)}`).join(', ')}`);
  return [
    scorePanel(results, 'rmse'),
    scorePanel(results, 'crps'),
    ...[METHODS.slice(0, 2), METHODS.slice(2)].map((shown) => fitPanel(hasGaps, shown)),
  ];
}

/** One dot for each seed, on a logarithmic axis. */
function scorePanel(results: Scores[][][], name: keyof Scores): Panel {
  const marks = METHODS.map(
    (method, i): Mark => ({
      kind: 'points',
      x: SIZES.flatMap((size) => SEEDS.map(() => size + 7 * (i - 2))),
      y: results.flatMap((all) => all[i].map((scores) => Math.log(scores[name]))),
      colour: i,
      label: method,
    }),
  );
  const ticks = [0.05, 0.1, 0.2, 0.5, 1, 2].map((value) => ({ at: Math.log(value), text: String(value) }));
  return {
    title: `Circular ${name.toUpperCase()}, 10 seeds (simulated)`,
    x: { label: 'training size', range: [25, 225], ticks: SIZES.map((at) => ({ at, text: String(at) })) },
    y: { label: 'rad', range: [Math.log(0.04), Math.log(2.2)], ticks },
    marks,
  };
}

function fitPanel(hasGaps: boolean, methods: Method[]): Panel {
  const data = logExample(100, hasGaps, 1);
  const lines = methods.map((method): Mark => {
    const predictions = fitWrapped(data, { method, iterations: ITERATIONS[method] }).predict(data.testX);
    return {
      ...wrappedLine(
        data.testX,
        predictions.map((at) => at.mean),
      ),
      colour: METHODS.indexOf(method),
      label: method,
    };
  });
  const truth: Mark = { ...wrappedLine(data.testX, data.truth), colour: 'ink', dashed: true, label: 'truth' };
  const points: Mark = { kind: 'points', x: data.x, y: data.y, colour: 'grey', radiusPx: 2 };
  return {
    title: 'Means for the first seed at n = 100',
    x: { label: 'x', range: [0, 2.5] },
    y: ANGLE_AXIS,
    marks: [points, truth, ...lines],
  };
}
