import type { Command } from 'commander';
import { withAntennaFlags } from '../link-flags';
import { examples } from '../options';

export function evaluateCommand(program: Command): void {
  const command = program.command('evaluate').description('measure the error, by leaving out each distance in turn');
  withAntennaFlags(command)
    .option('--positions', 'measure the error of positions instead, by leaving out each spot in turn')
    .option('--plot <file.svg>', 'draw estimate against truth')
    .addHelpText(
      'after',
      examples(
        'tagrange evaluate',
        'tagrange evaluate --reader dock --plot accuracy.svg',
        'tagrange evaluate --positions',
      ),
    )
    .action(async () => {
      const { runEvaluation, runPositionEvaluation } = await import('../evaluation/run');
      await (command.opts().positions ? runPositionEvaluation : runEvaluation)(command.optsWithGlobals());
    });
}
