import { type Command, Option } from 'commander';
import { examples, wholeNumber } from '../options';

const ABOUT = `
TRAIN.csv has the columns x and y, where y is an angle. The --predict file has a column x.
The slope is in radians per unit of x. A prediction's sd includes the noise of a new observation.

Methods:
  wgp       the wrapped Gaussian process; use this one
  paper     the sampler of Cooper et al., as published
  coupled   Jona-Lasinio's wrapped GP, for comparison
  manifold  Mallasto and Feragen's GP on the circle, for comparison
  gp        an ordinary GP that does not know y is an angle, for comparison`;

export function wgpCommand(program: Command): void {
  const methods = ['wgp', 'paper', 'coupled', 'manifold', 'gp'];
  program
    .command('wgp')
    .description('fit a wrapped Gaussian process to any angles')
    .argument('<train.csv>', 'the data')
    .option('--predict <x.csv>', 'the inputs to predict at')
    .addOption(new Option('--method <name>', 'see below').choices(methods).default('wgp'))
    .option('--iterations <n>', 'in all, shared among the chains', wholeNumber('--iterations', 10, 1e8), 10_000)
    .option('--chains <n>', 'independent runs to compare (default: 4; 1 for paper)', wholeNumber('--chains', 1, 64))
    .option('--seed <n>', 'the same seed gives the same fit', wholeNumber('--seed', 0), 1)
    .addOption(
      new Option('--phase-unit <unit>', 'of y and of the results (default: radians)').choices(['radians', 'degrees']),
    )
    .option('--encoding <name>', 'a legacy code page, like windows-1252 or gbk')
    .option('--plot <file.svg>', 'draw the fit, its polar view, the wrap number and the unwrapped curve')
    .option('--draws <file.csv>', "save the parameters' draws")
    .addHelpText('after', ABOUT)
    .addHelpText(
      'after',
      examples(
        'tagrange wgp train.csv --predict x.csv --json',
        'tagrange wgp headings.csv --phase-unit degrees --plot fit.svg',
      ),
    )
    .action(async (path: string, _, command: Command) => {
      const { runWgp } = await import('../wgp/run');
      await runWgp(path, command.optsWithGlobals());
    });
}
