import { parseDistanceM } from '@tagrange/contract';
import type { Command } from 'commander';
import { examples } from '../options';
import { withRecordingFlags } from '../recordings/flags';

export function importCommand(program: Command): void {
  const command = program
    .command('import')
    .summary('store recorded reads')
    .description(
      'Store recorded reads: plain CSV, ItemTest exports, Octane and sllurp logs, or JSON from any known reader.',
    )
    .argument('<file...>')
    .option('--distance <d>', 'mark the reads as calibration, measured at 2.5m, 250cm, 8ft or 98in', parseDistanceM)
    .option('--dry-run', 'show what was understood, and store nothing');
  withRecordingFlags(command)
    .addHelpText(
      'after',
      examples(
        'tagrange import --dry-run monday.csv',
        'tagrange import at-250cm.csv --distance 250cm --epc 3000AB',
        'tagrange import logs/*.csv --reader dock --timezone Europe/Berlin',
      ),
    )
    .action(async (paths: string[]) => {
      const { importFiles } = await import('../recordings/import-files');
      await importFiles(paths, command.optsWithGlobals());
    });
}
