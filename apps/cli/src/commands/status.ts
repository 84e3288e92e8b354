import type { Command } from 'commander';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print } from '../output';
import { rejectsView, statusView } from '../views/status';

const DEFAULT_REJECTS = 10;

export function statusCommand(program: Command): void {
  const command = program
    .command('status')
    .description('show counts and health')
    .option(
      '--rejected [n]',
      `show the newest rejected messages instead (default: ${DEFAULT_REJECTS})`,
      wholeNumber('--rejected', 1),
    )
    .addHelpText('after', examples('tagrange status', 'tagrange status --rejected 50'))
    .action(async () => {
      const options = command.optsWithGlobals<GlobalOptions & { rejected?: number | true }>();
      const { rejected } = options;
      const { askSite } = await import('../open-site');
      await askSite(options, async (site) => {
        if (rejected === undefined) {
          const status = await site.health.status({ fresh: true });
          print(options, status, () => statusView(status));
        } else {
          const page = await site.health.rejects({ limit: rejected === true ? DEFAULT_REJECTS : rejected });
          print(options, page.items, () => rejectsView(page));
        }
      });
    });
}
