import { parseEpc } from '@tagrange/contract';
import type { Command } from 'commander';
import { examples, type GlobalOptions } from '../options';
import { print, progressBar } from '../output';
import { positionsView } from '../views/positions';

export function positionCommand(program: Command): void {
  program
    .command('position')
    .description('show where each tag is, from the antennas that have a positionM in the config')
    .argument('[epc]', 'only this tag', parseEpc)
    .addHelpText('after', examples('tagrange position', 'tagrange position 3000AB --config site.yaml --json'))
    .action(async (epc: string | undefined, _options, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions>();
      const { withSite } = await import('../open-site');
      const { items } = await withSite(options, (site) =>
        site.positions.list({ epc, fresh: true, onProgress: progressBar('Ranging') }),
      );
      const none = `No reads${epc ? ` of ${epc}` : ''} were found. "tagrange status" shows what has arrived.`;
      print(options, items, () => (items.length > 0 ? positionsView(items) : none));
    });
}
