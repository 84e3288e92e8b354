import type { Antenna, Score } from '@tagrange/contract';
import { figure, type Mark, type Panel } from '@tagrange/plots';
import type { Evaluation, Trial } from '@tagrange/ranging';
import { table } from '../output';
import { antennaName, counted, harmless, metres } from '../views/words';

export interface Evaluated extends Antenna {
  evaluation: Evaluation;
}

const LABELS: Record<keyof Evaluation, string> = {
  tagrange: 'tagrange',
  lineFit: 'line fit',
  paperSlope: "paper's slope alone",
  rssi: 'RSSI alone',
};

type Row = Antenna & Score & { methods: Record<string, Score>; trials: Trial[] };

export function evaluationRow({ reader, antenna, evaluation: { tagrange, ...others } }: Evaluated): Row {
  const methods = Object.fromEntries(Object.entries(others).map(([name, { score }]) => [name, score]));
  return { reader, antenna, ...tagrange.score, methods, trials: tagrange.trials };
}

export function evaluationTable(result: Evaluated): string {
  const { scans, refused } = result.evaluation.tagrange.score;
  const rows = Object.entries(LABELS).map(([method, label]) => {
    const score = result.evaluation[method as keyof Evaluation].score;
    const inside = score.coverage95 === null ? '-' : `${Math.round(score.coverage95 * score.scans)} of ${score.scans}`;
    const lengths = [score.maeM, score.medianM, score.maxM].map((valueM) => metres(valueM, score.medianM ?? 1));
    return [label, ...lengths, inside, metres(score.meanWidthM)];
  });
  const refusals = refused > 0 ? ` ${counted(refused, 'more scan')} got no distance; "tagrange refit" says why.` : '';
  return [
    `${harmless(antennaName(result))}: ${counted(scans, 'scan')}, each ranged without its own distance.${refusals}`,
    table(['method', 'mean error', 'median', 'worst', 'inside 95% interval', 'interval width'], rows),
  ].join('\n');
}

function panelOf(result: Evaluated): Panel {
  const { tagrange, lineFit } = result.evaluation;
  const column = (trials: Trial[], value: (trial: Trial) => number | null | undefined): number[] =>
    trials.map((trial) => value(trial) ?? Number.NaN);
  const points = ({ trials, score }: Evaluation['tagrange'], label: string, colour: number): Mark => ({
    kind: 'points',
    x: column(trials, (trial) => trial.truthM),
    y: column(trials, (trial) => trial.distanceM),
    label: `${label}, off by ${metres(score.maeM, score.medianM ?? 1)}`,
    colour,
  });
  const x = column(tagrange.trials, (trial) => trial.truthM);
  const [low, high] = [0, 1].map((end) => column(tagrange.trials, (trial) => trial.intervalM?.[end]));
  const diagonal = [0, 1.05 * Math.max(...x)];
  return {
    title: `${harmless(antennaName(result))}: distances left out in turn`,
    x: { label: 'measured distance (m)' },
    y: { label: 'estimate, with 95% interval (m)' },
    marks: [
      { kind: 'line', x: diagonal, y: diagonal, dashed: true, colour: 'grey' },
      { kind: 'errorBars', x, low, high },
      points(lineFit, LABELS.lineFit, 1),
      points(tagrange, LABELS.tagrange, 0),
    ],
  };
}

export function evaluationFigure(results: Evaluated[]): string {
  return figure(results.map(panelOf), { panelWidthPx: 560, panelHeightPx: 480 });
}
