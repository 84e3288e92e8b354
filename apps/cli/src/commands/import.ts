import { parseDistanceM, parsePlaceM } from '@tagrange/contract';
import { type Command, Option } from 'commander';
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
    .addOption(
      new Option('--at <x,y>', 'mark the reads as a spot, with the tag at this place: 1.5,2 or 3ft,8ft')
        .argParser(parsePlaceM)
        .conflicts('distance'),
    )
    .option('--dry-run', 'show what was understood, and store nothing');
  withRecordingFlags(command)
    .addHelpText(
      'after',
      examples(
        'tagrange import --dry-run monday.csv',
        'tagrange import at-250cm.csv --distance 250cm --epc 3000AB',
        'tagrange import by-the-door.csv --at 1.5,2 --epc 3000AB',
        'tagrange import logs/*.csv --reader dock --timezone Europe/Berlin',
      ),
    )
    .action(async (paths: string[]) => {
      const { importFiles } = await import('../recordings/import-files');
      await importFiles(paths, command.optsWithGlobals());
    });
}
