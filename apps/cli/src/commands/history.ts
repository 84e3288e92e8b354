import type { Command } from 'commander';
import { type AntennaFlags, withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print, progressBar } from '../output';
import { periodOf, type TimeFlags, withTimeFlags } from '../time-flags';
import { estimatesView } from '../views/estimates';

type HistoryFlags = GlobalOptions & AntennaFlags & TimeFlags & { last?: number };

async function history(tag: string | undefined, options: HistoryFlags): Promise<void> {
  const { reader, antenna, last, since, until } = options;
  const period = await periodOf(options);
  const { askSite } = await import('../open-site');
  const { resolveTag } = await import('@tagrange/settings');
  await askSite(options, async (site) => {
    const epc = tag === undefined ? undefined : resolveTag(site.settings, tag);
    const query = { epc, reader, antenna, ...period, limit: last, fromNewest: true };
    const { items } = await site.distances.history({ ...query, onProgress: progressBar('Ranging') });
    const none =
      `No scans${epc ? ` of ${epc}` : ''} were found${(since ?? until) ? ' in that period' : ''}. ` +
      '"tagrange points" and "tagrange spots" list those that were measured.';
    print(options, items, () => (items.length > 0 ? estimatesView(items, site.settings.tags, 'start') : none));
  });
}

export function historyCommand(program: Command): void {
  const command = program
    .command('history')
    .description('show how far a tag was in each past scan, leaving out measured ones')
    .argument('[tag]', 'only this tag, by its EPC or name')
    .option('--last <n>', 'only the newest scans', wholeNumber('--last', 1));
  withTimeFlags(withAntennaFlags(command))
    .addHelpText(
      'after',
      examples('tagrange history 3000AB', 'tagrange history Toolbox --since 2h', 'tagrange history --last 20 --json'),
    )
    .action((tag: string | undefined) => history(tag, command.optsWithGlobals()));
}
