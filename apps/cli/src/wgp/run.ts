import { resolve } from 'node:path';
import { UsageError, UserError } from '@tagrange/contract';
// The package's index would also load the hierarchical model and ml-matrix.
import { type FitOptions, fitWrapped } from '@tagrange/model/fit';
import type { GlobalOptions } from '../options';
import { print, progressBar } from '../output';
import { save } from '../save';
import { readColumns } from './columns';
import { drawsCsv, reportOf, reportText, type Unit } from './report';

interface WgpOptions extends GlobalOptions, FitOptions {
  predict?: string;
  phaseUnit?: keyof typeof UNITS;
  encoding?: string;
  plot?: string;
  draws?: string;
}

const UNITS = { radians: { name: 'rad', perRadian: 1 }, degrees: { name: 'deg', perRadian: 180 / Math.PI } };
/** A turn, and half a turn more for noise that was added after wrapping. */
const LARGEST_RADIANS = 3 * Math.PI;

export async function runWgp(path: string, options: WgpOptions): Promise<void> {
  checkFlags(path, options);
  const [x, y] = await readColumns(path, ['x', 'y'], options.encoding);
  const [wanted] = options.predict === undefined ? [[]] : await readColumns(options.predict, ['x'], options.encoding);
  const unit = unitOf(y, path, options);
  const data = { x, y: y.map((angle) => angle / unit.perRadian) };
  try {
    const fit = fitWrapped(data, { ...options, onProgress: progressBar('Fitting') });
    const report = reportOf(fit, fit.predict(wanted), unit);
    if (options.draws !== undefined) await save(options.draws, drawsCsv(fit.draws, unit));
    if (options.plot !== undefined) {
      const { figure, wrappedFitPanels } = await import('@tagrange/plots');
      await save(options.plot, figure(wrappedFitPanels(data, fit, wanted)));
    }
    print(options, report, () => reportText(report, unit));
    for (const warning of fit.warnings) console.error(`Warning: ${warning}`);
  } catch (error) {
    throw error instanceof RangeError ? new UserError(error.message) : error;
  }
}

function checkFlags(path: string, { predict, plot, draws, chains = 1, iterations = 0 }: WgpOptions): void {
  if (iterations < 10 * chains) throw new UsageError(`${chains} chains need --iterations ${10 * chains} or more.`);
  const taken = [path, predict].flatMap((input) => (input === undefined ? [] : resolve(input)));
  for (const output of [plot, draws].filter((given) => given !== undefined)) {
    if (taken.includes(resolve(output))) throw new UsageError(`${output} is named twice, and would be overwritten.`);
    taken.push(resolve(output));
  }
}

function unitOf(y: number[], path: string, { phaseUnit }: WgpOptions): Unit {
  const large = y.find((angle) => Math.abs(angle) > LARGEST_RADIANS);
  if (phaseUnit !== undefined || large === undefined) return UNITS[phaseUnit ?? 'radians'];
  throw new UserError(
    `${path} has y = ${large}, which is more than a turn in radians. ` +
      'Add --phase-unit degrees if y is in degrees, or --phase-unit radians if it is unwrapped radians.',
  );
}
