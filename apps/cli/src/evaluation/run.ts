import { UsageError, UserError } from '@tagrange/contract';
import { evaluate } from '@tagrange/ranging';
import type { AntennaFlags } from '../link-flags';
import { askSite } from '../open-site';
import type { GlobalOptions } from '../options';
import { print, progressBar } from '../output';
import { save } from '../save';
import { positionScoreView } from '../views/room';
import { antennaName, harmless, remark } from '../views/words';
import { type Evaluated, evaluationFigure, evaluationRow, evaluationTable } from './report';

const TOO_FEW =
  'Evaluation leaves one distance out, so it needs scans at two or more measured distances. ' +
  'Use "tagrange calibrate EPC --distance D" or "tagrange import FILE --distance D". ' +
  'If you recorded spots, use "tagrange evaluate --positions".';

type Flags = GlobalOptions & AntennaFlags & { plot?: string };

export async function runPositionEvaluation(options: Flags): Promise<void> {
  if ((options.plot ?? options.reader ?? options.antenna) !== undefined) {
    throw new UsageError('--positions scores the whole room, and takes no --plot, --reader or --antenna.');
  }
  const score = await askSite(options, (site) => site.calibrating.rooms.evaluate(progressBar('Evaluating')));
  print(options, score, () => positionScoreView(score));
}

export async function runEvaluation(options: Flags): Promise<void> {
  if (options.plot !== undefined && !/\.svg$/i.test(options.plot))
    throw new UsageError('--plot takes a name that ends in .svg.');
  const results: Evaluated[] = [];
  await askSite(options, async (site) => {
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
