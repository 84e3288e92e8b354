import type { Draws, Prediction, Summary, WrappedFit } from '@tagrange/model';
import { table } from '../output';

export interface Unit {
  name: string;
  perRadian: number;
}

interface Report {
  slope: Summary;
  predictions: Prediction[];
  warnings: string[];
}

/** The fit in the unit that the data came in. */
export function reportOf({ slope, warnings }: WrappedFit, predictions: Prediction[], { perRadian }: Unit): Report {
  const spread = ({ mean, sd }: Prediction['latent']): Prediction['latent'] => ({
    mean: perRadian * mean,
    sd: perRadian * sd,
  });
  return {
    slope: { ...slope, ...spread(slope), interval: [perRadian * slope.interval[0], perRadian * slope.interval[1]] },
    predictions: predictions.map((at) => ({
      ...at,
      ...spread(at),
      curveSd: perRadian * at.curveSd,
      latent: spread(at.latent),
    })),
    warnings,
  };
}

export function reportText({ slope, predictions }: Report, unit: Unit): string {
  const [mean, low, high] = [slope.mean, ...slope.interval].map((value) => Number(value.toPrecision(5)));
  const head = [
    `Slope: ${mean} ${unit.name} per unit of x, and with 95% probability from ${low} to ${high}.`,
    `It rests on ${Math.round(slope.ess)} effective draws, with R-hat ${slope.rhat.toFixed(3)}.`,
    '',
  ];
  if (predictions.length === 0) return [...head, 'Add --predict X.csv for predictions, or --plot FILE.svg.'].join('\n');
  const rows = predictions.map((at) => [at.x, at.mean.toFixed(3), at.sd.toFixed(3), at.wrapNumber.mean.toFixed(2)]);
  return [...head, table(['x', `mean (${unit.name})`, `sd (${unit.name})`, 'turns'], rows)].join('\n');
}

export function drawsCsv(draws: Draws, { perRadian }: Unit): string {
  const columns = Object.entries(draws);
  const factors = columns.map(([name]) => (name === 'lengthscale' || name === 'dof' ? 1 : perRadian));
  const lines = [['chain', 'draw', ...Object.keys(draws)].join(',')];
  for (const [chain, { length }] of draws.slope.entries()) {
    for (let draw = 0; draw < length; draw++) {
      const values = columns.map(([, chains], i) => factors[i] * chains[chain][draw]);
      lines.push([chain + 1, draw + 1, ...values].join(','));
    }
  }
  return `${lines.join('\n')}\n`;
}
