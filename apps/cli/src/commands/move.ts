import type { Command } from 'commander';
import { examples, type GlobalOptions } from '../options';
import { print, progressBar } from '../output';

export function move(program: Command): void {
  program
    .command('move')
    .description('copy a SQLite site to PostgreSQL, with its calibrations and history')
    .argument('<url>', 'an empty PostgreSQL database; stop serve first, since later reads are not copied')
    .addHelpText('after', examples('tagrange move postgres://tagrange@localhost/tagrange --db tagrange.db'))
    .action(async (url: string, _flags: unknown, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions>();
      const [{ loadSettings }, { moveToPostgres }] = await Promise.all([
        import('@tagrange/settings'),
        import('@tagrange/store'),
      ]);
      const copy = await moveToPostgres(loadSettings(options, process.env, []).database, url, progressBar('Copying'));
      if (copy.leftBehind > 0) {
        console.error(
          `${copy.leftBehind} reads arrived during the copy, and are only in ${copy.from}. Stop serve, then add them with export and import.`,
        );
      }
      print(options, copy, () =>
        [
          `Copied ${copy.from} to ${copy.to} (reads: ${copy.reads}, calibrations: ${copy.calibrations}).`,
          'The file is as it was. From now on, give the URL with --db, or as "database" in the config.',
        ].join('\n'),
      );
    });
}
