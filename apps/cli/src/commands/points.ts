import { parseDistanceM, type StoredCalibration, UsageError, UserError } from '@tagrange/contract';
import type { Command } from 'commander';
import { type AntennaFlags, withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print } from '../output';
import { save } from '../save';
import { pointsView } from '../views/calibration';
import { antennaName, counted, harmless } from '../views/words';

const NONE = 'No scan has a measured distance. "tagrange calibrate" and "tagrange import --distance" add them.';
const APPLY = 'Run "tagrange refit" to apply it.';
const parseId = wholeNumber('The id', 1);

async function draw(path: string, inForce: StoredCalibration[]): Promise<void> {
  if (inForce.length === 0) throw new UserError('There is no calibration to draw. Run "tagrange refit" first.');
  const { calibrationFigure } = await import('../views/calibration-figure');
  await save(path, calibrationFigure(inForce));
}

async function list({ plot, ...options }: GlobalOptions & AntennaFlags & { plot?: string }): Promise<void> {
  if (plot !== undefined && !/\.svg$/i.test(plot)) throw new UsageError('--plot takes a name that ends in .svg.');
  const { askSite } = await import('../open-site');
  const filter = { reader: options.reader, antenna: options.antenna };
  await askSite(options, async (site) => {
    const points = await site.calibrating.points(filter);
    const calibrations = options.json ? [] : await site.calibrating.calibrations(filter);
    if (plot !== undefined) await draw(plot, await site.calibrating.calibrations({ ...filter, inForce: true }));
    print(options, points, () => (points.length > 0 ? pointsView(points, calibrations) : NONE));
  });
}

async function correct(options: GlobalOptions, id: number, distanceM: number): Promise<void> {
  const { askSite } = await import('../open-site');
  const before = await askSite(options, (site) => site.calibrating.correctPoint(id, distanceM));
  print(
    options,
    { ...before, distanceM },
    () => `Point ${id} was at ${before.distanceM} m, and is now at ${distanceM} m. ${APPLY}`,
  );
}

async function remove(options: GlobalOptions, id: number): Promise<void> {
  const { askSite } = await import('../open-site');
  const before = await askSite(options, (site) => site.calibrating.removePoint(id));
  print(options, before, () => `Point ${id}, at ${before.distanceM} m, is removed. Its reads are kept. ${APPLY}`);
}

async function removeAll(options: GlobalOptions & AntennaFlags): Promise<void> {
  const { reader, antenna } = options;
  if (reader === undefined || antenna === undefined) {
    throw new UsageError('--all removes the points of one antenna. Name it with both --reader and --antenna.');
  }
  const { askSite } = await import('../open-site');
  const points = await askSite(options, (site) => site.calibrating.removePoints({ reader, antenna }));
  print(
    options,
    points,
    () =>
      `Removed ${counted(points.length, 'point')} of ${harmless(antennaName({ reader, antenna }))}. The reads are kept. ` +
      'Its calibration stays in force until you record new points or spots and run "tagrange refit".',
  );
}

export function pointsCommand(program: Command): void {
  const command = program.command('points').description('list, correct or remove the scans at measured distances');
  withAntennaFlags(command)
    .option('--plot <file>', 'also draw the calibrations in force with their points, as SVG')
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
    .argument('[id]', 'from the list', parseId)
    .option('--all', 'every point of the antenna that --reader and --antenna name')
    .addHelpText(
      'after',
      examples('tagrange points remove 12', 'tagrange points remove --all --reader dock --antenna 2'),
    )
    .action((id: number | undefined, { all = false }: { all?: boolean }) => {
      if (all === (id !== undefined)) throw new UsageError('Give either the id of a point, or --all.');
      return id === undefined ? removeAll(command.optsWithGlobals()) : remove(command.optsWithGlobals(), id);
    });
}
