import { parseDistanceM, parseEpc } from '@tagrange/contract';
import type { Command } from 'commander';
import { type AntennaFlags, withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print } from '../output';
import { recordedView } from '../views/calibration';

export function calibrateCommand(program: Command): void {
  const command = program
    .command('calibrate')
    .summary('record a live tag at a measured distance')
    .description('Record a live tag at a measured distance, until its channels are covered. "serve" must be running.')
    .argument('<epc>', 'the tag', parseEpc)
    .requiredOption('--distance <d>', 'from the antenna to the tag: 2.5m, 250cm, 8ft or 98in', parseDistanceM)
    .option('--timeout <s>', 'the longest time to listen, in seconds', wholeNumber('--timeout', 1, 3600), 60);
  withAntennaFlags(command)
    .addHelpText(
      'after',
      examples(
        'tagrange calibrate 3000AB --distance 2.5m',
        'tagrange calibrate 3000AB --distance 8ft --reader dock --antenna 2',
      ),
    )
    .action(async (epc: string) => {
      const options = command.optsWithGlobals<GlobalOptions & AntennaFlags & { distance: number; timeout: number }>();
      const { reader, antenna, distance: distanceM, timeout: timeoutS } = options;
      const { withSite } = await import('../open-site');
      const { calibrateLive } = await import('../live-calibration');
      const points = await withSite(options, (site) =>
        calibrateLive(site, { epc, reader, antenna, distanceM, timeoutS }),
      );
      print(options, points, () => recordedView(points));
    });
}
