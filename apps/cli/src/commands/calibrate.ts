import { type Place, parseDistanceM, parsePlaceM, UsageError } from '@tagrange/contract';
import { type Command, Option } from 'commander';
import { type AntennaFlags, withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print } from '../output';
import { recordedView } from '../views/calibration';

type CalibrateFlags = GlobalOptions & AntennaFlags & { distance?: number; at?: Place; timeout: number };

async function calibrate(tag: string, options: CalibrateFlags): Promise<void> {
  const { reader, antenna, distance: distanceM, at: placeM, timeout: timeoutS } = options;
  if (distanceM === undefined && placeM === undefined) {
    throw new UsageError('Say where the tag is: --at X,Y for its place in the room, or --distance D from one antenna.');
  }
  const { askSite } = await import('../open-site');
  const { resolveTag } = await import('@tagrange/settings');
  const { recordPoint, recordSpot } = await import('../live-calibration');
  const { recordedSpotView } = await import('../views/spots');
  await askSite(options, async (site) => {
    const listening = { epc: resolveTag(site.settings, tag), reader, antenna, timeoutS };
    if (placeM !== undefined) {
      const spot = await recordSpot(site, listening, placeM);
      print(options, spot, () => recordedSpotView(spot));
    } else if (distanceM !== undefined) {
      const points = await recordPoint(site, listening, distanceM);
      print(options, points, () => recordedView(points));
    }
  });
}

export function calibrateCommand(program: Command): void {
  const command = program
    .command('calibrate')
    .summary('record a live tag at a measured place or distance')
    .description(
      'Record a live tag at a measured place or distance, until its channels are covered. "serve" must be running.',
    )
    .argument('<tag>', 'its EPC or name')
    .addOption(
      new Option('--at <x,y>', 'its place, which calibrates every antenna that hears it: 1.5,2 or 3ft,8ft')
        .argParser(parsePlaceM)
        .conflicts('distance'),
    )
    .option('--distance <d>', 'from one antenna to the tag: 2.5m, 250cm, 8ft, 98in or "5ft 3in"', parseDistanceM)
    .option('--timeout <s>', 'the longest time to listen, in seconds', wholeNumber('--timeout', 1, 3600), 60);
  withAntennaFlags(command)
    .addHelpText(
      'after',
      examples(
        'tagrange calibrate 3000AB --at 1.5,2',
        'tagrange calibrate 3000AB --distance 2.5m',
        'tagrange calibrate 3000AB --distance 8ft --reader dock --antenna 2',
      ),
    )
    .action((tag: string) => calibrate(tag, command.optsWithGlobals()));
}
