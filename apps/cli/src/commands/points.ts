import { parseDistanceM } from '@tagrange/contract';
import type { Command } from 'commander';
import { type AntennaFlags, withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print } from '../output';
import { pointsView } from '../views/calibration';

const NONE = 'No scan has a measured distance. "tagrange calibrate" and "tagrange import --distance" add them.';
const APPLY = 'Run "tagrange refit" to apply it.';
const parseId = wholeNumber('The id', 1);

async function list(options: GlobalOptions & AntennaFlags): Promise<void> {
  const { withSite } = await import('../open-site');
  const filter = { reader: options.reader, antenna: options.antenna };
  await withSite(options, async (site) => {
    const points = await site.calibrating.points(filter);
    const calibrations = options.json ? [] : await site.calibrating.calibrations(filter);
    print(options, points, () => (points.length > 0 ? pointsView(points, calibrations) : NONE));
  });
}

async function correct(options: GlobalOptions, id: number, distanceM: number): Promise<void> {
  const { withSite } = await import('../open-site');
  const before = await withSite(options, (site) => site.calibrating.correctPoint(id, distanceM));
  print(
    options,
    { ...before, distanceM },
    () => `Point ${id} was at ${before.distanceM} m, and is now at ${distanceM} m. ${APPLY}`,
  );
}

async function remove(options: GlobalOptions, id: number): Promise<void> {
  const { withSite } = await import('../open-site');
  const before = await withSite(options, (site) => site.calibrating.removePoint(id));
  print(options, before, () => `Point ${id}, at ${before.distanceM} m, is removed. Its reads are kept. ${APPLY}`);
}

export function pointsCommand(program: Command): void {
  const command = program.command('points').description('list, correct or remove the scans at measured distances');
  withAntennaFlags(command)
    .addHelpText(
      'after',
      examples('tagrange points', 'tagrange points correct 12 --distance 2.5m', 'tagrange points remove 12'),
    )
    .action(() => list(command.optsWithGlobals()));
  command
    .command('correct')
    .description('give a point another distance')
    .argument('<id>', 'from the list', parseId)
    .requiredOption('--distance <d>', '2.5m, 250cm, 8ft or 98in', parseDistanceM)
    .addHelpText('after', examples('tagrange points correct 12 --distance 2.5m'))
    .action((id: number, { distance }: { distance: number }) => correct(command.optsWithGlobals(), id, distance));
  command
    .command('remove')
    .description("take a point's distance away, and keep its reads")
    .argument('<id>', 'from the list', parseId)
    .addHelpText('after', examples('tagrange points remove 12'))
    .action((id: number) => remove(command.optsWithGlobals(), id));
}
