import type { Command } from 'commander';
import { examples, type GlobalOptions } from '../options';
import { print, progressBar } from '../output';
import { save } from '../save';
import { periodOf, type TimeFlags, withTimeFlags } from '../time-flags';

type Flags = GlobalOptions & TimeFlags & { plot?: string };

export function trailCommand(program: Command): void {
  const command = program
    .command('trail')
    .description("follow a tag's position through time, and list the gates that it crossed")
    .argument('[tag]', 'only this tag: its EPC or its name')
    .option('--plot <file>', 'draw the trails on the floor, in an SVG file');
  withTimeFlags(command)
    .addHelpText('after', examples('tagrange trail 3000AB --since 10min --plot trail.svg', 'tagrange trail --json'))
    .action(async (tag: string | undefined) => {
      const options = command.optsWithGlobals<Flags>();
      const period = await periodOf(options);
      const [{ askSite }, { resolveTag }, { trailsFigure }, { trailsView }] = await Promise.all([
        import('../open-site'),
        import('@tagrange/settings'),
        import('../motion/figures'),
        import('../motion/views'),
      ]);
      await askSite(options, async (site) => {
        const epc = tag === undefined ? undefined : resolveTag(site.settings, tag);
        const trails = await site.motion.trails({ epc, ...period, onProgress: progressBar('Following') });
        if (options.plot !== undefined) await save(options.plot, trailsFigure(trails, site.settings));
        print(options, trails, () => trailsView(trails, site.settings));
      });
    });
}
