import type { Command } from 'commander';
import { withAntennaFlags } from '../link-flags';
import { examples } from '../options';

export function evaluateCommand(program: Command): void {
  const command = program.command('evaluate').description('measure the error, by leaving out each distance in turn');
  withAntennaFlags(command)
    .option('--plot <file.svg>', 'draw estimate against truth')
    .addHelpText('after', examples('tagrange evaluate', 'tagrange evaluate --reader dock --plot accuracy.svg'))
    .action(async () => {
      const { runEvaluation } = await import('../evaluation/run');
      await runEvaluation(command.optsWithGlobals());
    });
}
