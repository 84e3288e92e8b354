import { UsageError } from '@tagrange/contract';
import type { Command } from 'commander';
import { examples, type GlobalOptions } from '../options';
import { print, progressBar } from '../output';
import { periodOf, type TimeFlags, withTimeFlags } from '../time-flags';

type PositionFlags = GlobalOptions & TimeFlags & { history?: boolean };

async function position(tag: string | undefined, options: PositionFlags): Promise<void> {
  if (!options.history && (options.since ?? options.until) !== undefined) {
    throw new UsageError('--since and --until go with --history.');
  }
  const period = await periodOf(options);
  const { askSite } = await import('../open-site');
  const { resolveTag } = await import('@tagrange/settings');
  const { positionsView } = await import('../views/positions');
  await askSite(options, async (site) => {
    const epc = tag === undefined ? undefined : resolveTag(site.settings, tag);
    const onProgress = progressBar('Ranging');
    const positions = options.history
      ? await site.positions.history({ epc, ...period, onProgress })
      : (await site.positions.list({ epc, fresh: true, onProgress })).items;
    const none = `No reads${epc ? ` of ${epc}` : ''} were found. "tagrange status" shows what has arrived.`;
    print(options, positions, () => (positions.length > 0 ? positionsView(positions, site.settings.zones) : none));
  });
}

export function positionCommand(program: Command): void {
  const command = program
    .command('position')
    .description('show where each tag is, from the antennas that have a positionM in the config')
    .argument('[tag]', 'only this tag, by its EPC or name')
    .option('--history', 'every place where it stayed, oldest first, leaving out spots');
  withTimeFlags(command)
    .addHelpText(
      'after',
      examples(
        'tagrange position',
        'tagrange position 3000AB --config site.yaml --json',
        'tagrange position Toolbox --history --since 2h',
      ),
    )
    .action((tag: string | undefined) => position(tag, command.optsWithGlobals()));
}
