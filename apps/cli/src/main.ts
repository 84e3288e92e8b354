import { messageOf, UsageError, UserError } from '@tagrange/contract';
import { Command, CommanderError } from 'commander';
import manifest from '../../../package.json';
import { commands } from './commands';

const program = new Command('tagrange')
  .description(manifest.description)
  .version(manifest.version)
  .option('--config <file>', 'settings (default: tagrange.yaml, if it exists)')
  .option('--db <path-or-url>', 'SQLite file or postgres:// URL (default: tagrange.db)')
  .option('--json', 'print one JSON value on standard output')
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Add --help to see the options and examples.')
  .exitOverride();
for (const register of commands) register(program);

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit(0);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  const showStack = process.env.TAGRANGE_DEBUG !== undefined && error instanceof Error;
  const hint = error instanceof UserError || showStack ? '' : ' (TAGRANGE_DEBUG=1 shows where.)';
  console.error(`tagrange: ${showStack ? error.stack : messageOf(error)}${hint}`);
  process.exit(error instanceof UsageError ? 2 : 1);
}
