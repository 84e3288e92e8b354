import type { Command } from 'commander';
import { examples, type GlobalOptions } from '../options';
import { print, progressBar } from '../output';

export function backup(program: Command): void {
  program
    .command('backup')
    .description('copy the database to a new SQLite file, also while serving')
    .argument('<file>', 'the file to write; to restore, name it with --db')
    .addHelpText('after', examples('tagrange backup monday.db', 'tagrange status --db monday.db'))
    .action(async (file: string, _flags: unknown, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions>();
      const [{ loadSettings }, { backUp }] = await Promise.all([
        import('@tagrange/settings'),
        import('@tagrange/store'),
      ]);
      const copy = await backUp(loadSettings(options, process.env, []).database, file, progressBar('Copying'));
      print(
        options,
        copy,
        () => `Backed up ${copy.from} to ${copy.to} (reads: ${copy.reads}, calibrations: ${copy.calibrations}).`,
      );
    });
}
