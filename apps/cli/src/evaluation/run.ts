import { UsageError, UserError } from '@tagrange/contract';
import { evaluate } from '@tagrange/ranging';
import type { AntennaFlags } from '../link-flags';
import { withSite } from '../open-site';
import type { GlobalOptions } from '../options';
import { print, progressBar } from '../output';
import { save } from '../save';
import { antennaName, harmless, remark } from '../views/words';
import { type Evaluated, evaluationFigure, evaluationRow, evaluationTable } from './report';

const TOO_FEW =
  'Evaluation leaves one distance out, so it needs scans at two or more measured distances. ' +
  'Use "tagrange calibrate EPC --distance D" or "tagrange import FILE --distance D".';

export async function runEvaluation(options: GlobalOptions & AntennaFlags & { plot?: string }): Promise<void> {
  if (options.plot !== undefined && !/\.svg$/i.test(options.plot))
    throw new UsageError('--plot takes a name that ends in .svg.');
  const results: Evaluated[] = [];
  await withSite(options, async (site) => {
    for await (const { scans, settings, ...antenna } of site.calibrating.measuredScans({
      reader: options.reader,
      antenna: options.antenna,
    })) {
      const name = harmless(antennaName(antenna));
      if (new Set(scans.map((scan) => scan.distanceM)).size < 2)
        remark(`Skipping ${name}, which has one measured distance.`);
      else results.push({ ...antenna, evaluation: evaluate(scans, settings, progressBar(`Evaluating ${name}`)) });
    }
  });
  if (results.length === 0) throw new UserError(TOO_FEW);
  print(options, results.map(evaluationRow), () => results.map(evaluationTable).join('\n\n'));
  if (options.plot !== undefined) await save(options.plot, evaluationFigure(results));
}
