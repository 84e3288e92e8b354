import { type StoredCalibration, UsageError, UserError } from '@tagrange/contract';
import type { Site } from '@tagrange/site';
import type { Command } from 'commander';
import { type AntennaFlags, withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print } from '../output';
import { calibrationsView } from '../views/calibration';
import { antennaName } from '../views/words';

type Flags = GlobalOptions & AntennaFlags;

const NONE = 'No calibration was found. "tagrange refit" fits one.';

async function rollBack(site: Site, { reader, antenna }: Flags): Promise<StoredCalibration> {
  const inForce = await site.calibrating.calibrations({ reader, antenna, inForce: true });
  if (inForce.length === 0) throw new UserError(NONE);
  if (inForce.length === 1) return site.calibrating.rollBack(inForce[0]);
  throw new UsageError(`${inForce.length} antennas are calibrated. Say which with --reader and --antenna.`);
}

async function putInForce(options: Flags, choose: (site: Site) => Promise<StoredCalibration>): Promise<void> {
  const { withSite } = await import('../open-site');
  const chosen = await withSite(options, choose);
  print(options, chosen, () => `Calibration ${chosen.id} is now in force for ${antennaName(chosen)}.`);
}

export function calibrationsCommand(program: Command): void {
  const command = program.command('calibrations').description('list calibrations, or go back to an earlier one');
  withAntennaFlags(command)
    .addHelpText(
      'after',
      examples(
        'tagrange calibrations',
        'tagrange calibrations rollback --reader dock --antenna 2',
        'tagrange calibrations use 7',
      ),
    )
    .action(async () => {
      const options = command.optsWithGlobals<Flags>();
      const { withSite } = await import('../open-site');
      const all = await withSite(options, (site) =>
        site.calibrating.calibrations({ reader: options.reader, antenna: options.antenna }),
      );
      print(options, all, () => (all.length > 0 ? calibrationsView(all) : NONE));
    });
  command
    .command('rollback')
    .description('go back to the calibration before the one in force')
    .addHelpText('after', examples('tagrange calibrations rollback --reader dock --antenna 2'))
    .action(() => putInForce(command.optsWithGlobals(), (site) => rollBack(site, command.optsWithGlobals())));
  command
    .command('use')
    .description('put any listed calibration in force')
    .argument('<id>', 'from the list', wholeNumber('The id', 1, 2 ** 31 - 1))
    .addHelpText('after', examples('tagrange calibrations use 7'))
    .action((id: number) => putInForce(command.optsWithGlobals(), (site) => site.calibrating.useCalibration(id)));
}
