import type { Command } from 'commander';
import { type AntennaFlags, withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions } from '../options';
import { print, progressBar } from '../output';
import { save } from '../save';
import { periodOf, type TimeFlags, withTimeFlags } from '../time-flags';

type Flags = GlobalOptions & AntennaFlags & TimeFlags & { plot?: string };

export function trackCommand(program: Command): void {
  const command = program
    .command('track')
    .description("follow a tag's distance and speed through time, at each antenna")
    .argument('[tag]', 'only this tag: its EPC or its name')
    .option('--plot <file>', 'draw the tracks in an SVG file');
  withTimeFlags(withAntennaFlags(command))
    .addHelpText('after', examples('tagrange track 3000AB --since 10min --plot track.svg', 'tagrange track --json'))
    .action(async (tag: string | undefined) => {
      const options = command.optsWithGlobals<Flags>();
      const { reader, antenna, plot } = options;
      const period = await periodOf(options);
      const [{ askSite }, { resolveTag }, { tracksFigure }, { tracksView }] = await Promise.all([
        import('../open-site'),
        import('@tagrange/settings'),
        import('../motion/figures'),
        import('../motion/views'),
      ]);
      await askSite(options, async (site) => {
        const epc = tag === undefined ? undefined : resolveTag(site.settings, tag);
        const tracks = await site.motion.tracks({
          epc,
          reader,
          antenna,
          ...period,
          onProgress: progressBar('Following'),
        });
        if (plot !== undefined) await save(plot, tracksFigure(tracks, site.settings));
        print(options, tracks, () => tracksView(tracks, site.settings));
      });
    });
}
