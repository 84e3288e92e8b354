import { type Place, parsePlaceM } from '@tagrange/contract';
import type { Command } from 'commander';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print } from '../output';

const NONE = 'No spot was found. "tagrange calibrate --at" and "tagrange import --at" add them.';
const APPLY = 'Run "tagrange refit" to apply it.';
const parseId = wholeNumber('The id', 1);

async function list(options: GlobalOptions & { epc?: string }): Promise<void> {
  const { askSite } = await import('../open-site');
  const { resolveTag } = await import('@tagrange/settings');
  const { spotsView } = await import('../views/spots');
  await askSite(options, async ({ settings, calibrating }) => {
    const spots = await calibrating.spots({
      epc: options.epc === undefined ? undefined : resolveTag(settings, options.epc),
    });
    print(options, spots, () => (spots.length > 0 ? spotsView(spots, settings) : NONE));
  });
}

async function correct(options: GlobalOptions, id: number, placeM: Place): Promise<void> {
  const { askSite } = await import('../open-site');
  const { measuredPlace, spotWarnings } = await import('../views/spots');
  const { before, after } = await askSite(options, (site) => site.calibrating.correctSpot(id, placeM));
  const moved = `Spot ${id} was at ${measuredPlace(before.placeM)}, and is now at ${measuredPlace(placeM)}. ${APPLY}`;
  print(options, after, () => [moved, ...spotWarnings([after])].join('\n'));
}

async function remove(options: GlobalOptions, id: number): Promise<void> {
  const { askSite } = await import('../open-site');
  const { measuredPlace } = await import('../views/spots');
  const before = await askSite(options, (site) => site.calibrating.removeSpot(id));
  print(
    options,
    before,
    () => `Spot ${id}, at ${measuredPlace(before.placeM)}, is removed. Its reads are kept. ${APPLY}`,
  );
}

export function spotsCommand(program: Command): void {
  const command = program
    .command('spots')
    .description('list, correct or remove the tags that were recorded at measured places')
    .option('--epc <tag>', 'list only this tag, by its EPC or name');
  command
    .addHelpText(
      'after',
      examples('tagrange spots', 'tagrange spots correct 12 --at 1.5,2', 'tagrange spots remove 12'),
    )
    .action(() => list(command.optsWithGlobals()));
  command
    .command('correct')
    .description('give a spot another place')
    .argument('<id>', 'from the list', parseId)
    .requiredOption('--at <x,y>', 'the right place: 1.5,2 or 3ft,8ft', parsePlaceM)
    .addHelpText('after', examples('tagrange spots correct 12 --at 1.5,2'))
    .action((id: number, { at }: { at: Place }) => correct(command.optsWithGlobals(), id, at));
  command
    .command('remove')
    .description("take a spot's place away, and keep its reads")
    .argument('<id>', 'from the list', parseId)
    .addHelpText('after', examples('tagrange spots remove 12'))
    .action((id: number) => remove(command.optsWithGlobals(), id));
}
