import type { Command } from 'commander';
import { type AntennaFlags, withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions } from '../options';
import { print, progressBar } from '../output';
import { estimatesView } from '../views/estimates';

export function distanceCommand(program: Command): void {
  const command = program
    .command('distance')
    .description('show the newest estimate for each tag and antenna')
    .argument('[epc]', 'only this tag, by its EPC or name');
  withAntennaFlags(command)
    .addHelpText('after', examples('tagrange distance', 'tagrange distance 3000AB --json'))
    .action(async (tag: string | undefined) => {
      const options = command.optsWithGlobals<GlobalOptions & AntennaFlags>();
      const { reader, antenna } = options;
      const [{ askSite }, { resolveTag }] = await Promise.all([import('../open-site'), import('@tagrange/settings')]);
      await askSite(options, async (site) => {
        const epc = tag === undefined ? undefined : resolveTag(site.settings, tag);
        const { items } = await site.distances.estimates({
          epc,
          reader,
          antenna,
          fresh: true,
          onProgress: progressBar('Ranging'),
        });
        const none = `No reads${epc ? ` of ${epc}` : ''} were found. "tagrange status" shows what has arrived.`;
        print(options, items, () => (items.length > 0 ? estimatesView(items, site.settings.tags, 'end') : none));
      });
    });
}
