import { type Command, Option } from 'commander';
import { examples } from '../options';
import { withRecordingFlags } from '../recordings/flags';

export function hopTableCommand(program: Command): void {
  const command = program
    .command('hop-table')
    .summary("work out a reader's channel order, and mend stored reads")
    .description(
      'Work out which channel index is which frequency, from logs of still tags, or without files from the stored reads ' +
        'of --reader. It refuses when it is not sure.',
    )
    .argument('[file...]')
    .option(
      '--band <band>',
      'fcc, china, or the first and last channel and the step in MHz, like 920.25,925.75,0.5',
      'fcc',
    )
    .addOption(
      new Option(
        '--phase <direction>',
        "what the reader's phase does as frequency rises (default: its slopeSign, or falls)",
      ).choices(['falls', 'rises']),
    )
    .option('--mend', "give the reader's stored reads the table's frequencies; --hop-table gives a table that you know")
    .option('--since <time>', 'only reads from this time on: 2026-03-01T08:00Z, 2026-03-01, or an age such as 10min')
    .option('--until <time>', 'only reads up to this time; a date means the end of that day');
  withRecordingFlags(command)
    .addHelpText(
      'after',
      examples(
        'tagrange hop-table logs/*.csv',
        'tagrange hop-table --reader dock --mend',
        'tagrange hop-table --reader dock --mend --hop-table 909.25,923.75,903.25,…',
      ),
    )
    .action(async (paths: string[]) => {
      const { runHopTable } = await import('../hops/run');
      await runHopTable(paths, command.optsWithGlobals());
    });
}
