import type { Command } from 'commander';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print } from '../output';
import { eventsView } from '../views/tags';

const DEFAULT_EVENTS = 50;

export function eventsCommand(program: Command): void {
  program
    .command('events')
    .description('show arrivals, departures, crossings and outages of readers, newest first')
    .argument('[tag]', 'only this tag, by its EPC or name')
    .option('--limit <n>', `at most this many (default: ${DEFAULT_EVENTS})`, wholeNumber('--limit', 1))
    .addHelpText('after', examples('tagrange events', 'tagrange events Toolbox --limit 5'))
    .action(async (tag: string | undefined, _options, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions & { limit?: number }>();
      const [{ askSite }, { resolveTag }] = await Promise.all([import('../open-site'), import('@tagrange/settings')]);
      const { items } = await askSite(options, ({ events, settings }) =>
        events.list({
          epc: tag === undefined ? undefined : resolveTag(settings, tag),
          limit: options.limit ?? DEFAULT_EVENTS,
        }),
      );
      print(options, items, () => eventsView(items));
    });
}
