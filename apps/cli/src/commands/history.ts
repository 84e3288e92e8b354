import { parseEpc } from '@tagrange/contract';
import type { Command } from 'commander';
import { type AntennaFlags, withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print, progressBar } from '../output';
import { estimatesView } from '../views/estimates';

export function historyCommand(program: Command): void {
  const command = program
    .command('history')
    .description('show how far a tag was in each past scan, leaving out measured ones')
    .argument('[epc]', 'only this tag', parseEpc)
    .option('--last <n>', 'only the newest scans', wholeNumber('--last', 1));
  withAntennaFlags(command)
    .addHelpText('after', examples('tagrange history 3000AB', 'tagrange history --last 20 --json'))
    .action(async (epc: string | undefined) => {
      const options = command.optsWithGlobals<GlobalOptions & AntennaFlags & { last?: number }>();
      const { reader, antenna, last } = options;
      const { withSite } = await import('../open-site');
      await withSite(options, async (site) => {
        const onProgress = progressBar('Ranging');
        const { items } = await site.distances.history({
          epc,
          reader,
          antenna,
          limit: last,
          fromNewest: true,
          onProgress,
        });
        const none = `No scans${epc ? ` of ${epc}` : ''} were found. "tagrange points" lists those with a measured distance.`;
        print(options, items, () => (items.length > 0 ? estimatesView(items, site.settings.tags, 'start') : none));
      });
    });
}
