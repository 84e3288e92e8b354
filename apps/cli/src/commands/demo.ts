import type { Command } from 'commander';
import type { DemoOptions } from '../demo/run';
import { examples, wholeNumber } from '../options';

async function run(options: DemoOptions): Promise<void> {
  const stopping = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stopping.abort());
  if (options.config ?? options.db) console.error('The demo has its own config and database, and leaves yours alone.');
  const { runDemo } = await import('../demo/run');
  await runDemo(options, stopping.signal);
}

export function demoCommand(program: Command): void {
  const port = (flag: string): ((text: string) => number) => wholeNumber(flag, 0, 65_535);
  program
    .command('demo')
    .description('run the service on a simulated room, and print its estimates beside the truth')
    .option('--http-port <port>', "the dashboard's port (default: 8080, or any free one)", port('--http-port'))
    .option('--mqtt-port <port>', "the embedded broker's port (default: any free one)", port('--mqtt-port'))
    .option(
      '--stop-after <seconds>',
      'stop this long after the first estimates (default: run until Ctrl-C)',
      wholeNumber('--stop-after', 0),
    )
    .addHelpText('after', examples('tagrange demo', 'tagrange demo --stop-after 0 --json'))
    .action((_options, command: Command) => run(command.optsWithGlobals()));
}
