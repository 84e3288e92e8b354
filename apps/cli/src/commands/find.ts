import { type TagOrder, tagOrderSchema, UsageError } from '@tagrange/contract';
import { type Command, Option } from 'commander';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print, progressBar } from '../output';
import { countsView, tagsView } from '../views/tags';

interface FindOptions extends GlobalOptions {
  zone?: string;
  kind?: string;
  ignored?: boolean;
  sort?: TagOrder;
  descending?: boolean;
  limit?: number;
  count?: boolean;
}

async function run(words: string[], options: FindOptions): Promise<void> {
  const { zone, kind, ignored, sort, descending, limit } = options;
  const { askSite } = await import('../open-site');
  await askSite(options, async ({ finding }) => {
    await finding.catchUp(progressBar('Locating'));
    if (options.count) {
      const counts = await finding.counts();
      return print(options, counts, () => countsView(counts));
    }
    const page = await finding.list({ search: words.join(' '), zone, kind, ignored, sort, descending, limit });
    print(options, page.items, () => tagsView(page));
  });
}

export function findCommand(program: Command): void {
  program
    .command('find')
    .description('list the tags, each with its zone, place and last sighting')
    .argument('[words...]', 'parts of a name, EPC, GS1 code, kind or zone')
    .option('--zone <name>', 'only the tags in this zone')
    .option('--kind <name>', 'only the tags of this kind')
    .option('--ignored', 'list the ignored tags in place of the others')
    .addOption(new Option('--sort <column>', 'the order (default: name)').choices(tagOrderSchema.options))
    .option('--descending', 'reverse the order')
    .option('--limit <n>', 'at most this many', wholeNumber('--limit', 1))
    .addOption(new Option('--count', 'count all the tags by zone instead').conflicts(['zone', 'kind', 'ignored']))
    .addHelpText(
      'after',
      examples('tagrange find toolbox', 'tagrange find --zone Shelves --sort lastSeen', 'tagrange find --count'),
    )
    .action((words: string[], _options, command: Command) => {
      const options = command.optsWithGlobals<FindOptions>();
      if (options.count && words.length > 0) throw new UsageError('--count counts all the tags, and takes no words.');
      return run(words, options);
    });
}
