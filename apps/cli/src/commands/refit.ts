import { UserError } from '@tagrange/contract';
import type { Command } from 'commander';
import { type AntennaFlags, withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions } from '../options';
import { print, progressBar } from '../output';
import { refitView } from '../views/calibration';
import { followsFromRoom, roomOutcomeLines } from '../views/room';
import { antennaName } from '../views/words';

const NOTHING_TO_FIT =
  'No scan has a measured distance or place, so there is nothing to fit. ' +
  'Use "tagrange calibrate EPC --distance D" or "tagrange import FILE --distance D". ' +
  'For a room, use "--at X,Y" instead, or set room.selfCalibrate in the config.';

export function refitCommand(program: Command): void {
  const command = program.command('refit').description("fit every antenna's calibration, and the room's model, now");
  withAntennaFlags(command)
    .addHelpText('after', examples('tagrange refit', 'tagrange refit --reader dock --antenna 2'))
    .action(async () => {
      const options = command.optsWithGlobals<GlobalOptions & AntennaFlags>();
      const { reader, antenna } = options;
      const { askSite } = await import('../open-site');
      await askSite(options, async (site) => {
        const refit = await site.calibrating.refit({
          reader,
          antenna,
          trigger: 'command',
          onProgress: progressBar('Fitting'),
        });
        if (refit.antennas.length === 0 && !refit.room?.roomId)
          throw new UserError(refit.room?.reason ?? refit.error ?? NOTHING_TO_FIT);
        const inForce = await site.calibrating.calibrations({ reader, antenna, inForce: true });
        // The room's antennas have no error or next distance of their own to show.
        const fitted = await site.calibrating.calibrations({ limit: Math.max(1, refit.antennas.length) });
        const own = refit.antennas.filter(
          ({ calibrationId }) => !fitted.some((one) => one.id === calibrationId && followsFromRoom(one)),
        );
        print(options, refit, () => {
          const antennas = own.length > 0 ? refitView({ ...refit, antennas: own }, inForce) : '';
          return [antennas, roomOutcomeLines(refit.room).join('\n')].filter(Boolean).join('\n\n');
        });
        const failed = refit.antennas.find(({ outcome }) => outcome === 'failed');
        if (failed) throw new UserError(`The refit failed for ${antennaName(failed)}: ${failed.reason}`);
        if (refit.room?.outcome === 'failed')
          throw new UserError(`The refit failed for the room: ${refit.room.reason}`);
      });
    });
}
