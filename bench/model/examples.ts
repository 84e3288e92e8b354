/** The simulated examples of the paper's section 3. */
import { circularRmse, fitWrapped, type Method } from '@tagrange/model';
import { TURN } from '@tagrange/model/numerics';
import { type Mark, type Panel, wrappedFitPanels } from '@tagrange/plots';
import { modelExample } from './simulate';

const GAP = [0.3, 0.5];
const METHODS: Method[] = ['wgp', 'paper', 'coupled'];

export function fitExample(): Panel[] {
  const data = modelExample(100, 1);
  console.log('| method | RMSE | slope (truly 20) | effective slope draws |');
  for (const method of [...METHODS, 'gp'] as const) {
    const fit = fitWrapped(data, { method });
    const rmse = circularRmse(
      data.truth,
      fit.predict(data.testX).map(({ mean }) => mean),
    );
    const { mean, sd, ess } = fit.slope;
    console.log(`| ${method} | ${rmse.toFixed(3)} | ${mean.toFixed(1)} ± ${sd.toFixed(1)} | ${Math.round(ess)} |`);
  }
  const panels = wrappedFitPanels(data, fitWrapped(data));
  const surplus = TURN * Math.floor(data.truth[0] / TURN);
  panels[3].marks.push({
    kind: 'line',
    x: data.testX,
    y: data.truth.map((z) => z - surplus),
    colour: 'ink',
    dashed: true,
    label: 'truth',
  });
  return panels;
}

/** The wrap number's mean and variance, where the curve wraps among missing inputs. */
export function gapExample(): Panel[] {
  const whole = modelExample(50, 1);
  const isKept = (_: number, i: number): boolean => whole.x[i] < GAP[0] || whole.x[i] > GAP[1];
  const data = { x: whole.x.filter(isKept), y: whole.y.filter(isKept) };
  const x = whole.testX;
  const fits = METHODS.map((method) => fitWrapped(data, { method }));
  const wraps = fits.map((fit) => fit.predict(x).map(({ wrapNumber }) => wrapNumber));
  const lines = (name: 'mean' | 'variance'): Mark[] =>
    wraps.map((each, i) => ({ kind: 'line', x, y: each.map((at) => at[name]), colour: i, label: METHODS[i] }));
  const trueTurns = whole.truth.map((z) => Math.floor(z / TURN) - Math.floor(whole.truth[0] / TURN));
  const truth: Mark = { kind: 'line', x, y: trueTurns, colour: 'ink', dashed: true, label: 'truth' };
  return [
    wrappedFitPanels(data, fits[0])[0],
    {
      title: 'Mean of the wrap number',
      x: { label: 'x' },
      y: { label: 'whole turns' },
      marks: [truth, ...lines('mean')],
    },
    { title: 'Variance of the wrap number', x: { label: 'x' }, y: { label: 'variance' }, marks: lines('variance') },
  ];
}
