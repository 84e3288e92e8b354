import type { Link } from '@tagrange/contract';
import type { Command } from 'commander';
import { withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions } from '../options';

export function exportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('print every stored read, as a CSV file that can be imported again')
    .option('--epc <tag>', 'only this tag, by its EPC or name');
  withAntennaFlags(command)
    .addHelpText('after', examples('tagrange export > reads.csv', 'tagrange export --epc 3000AB --json'))
    .action(async () => {
      const options = command.optsWithGlobals<GlobalOptions & Partial<Link>>();
      const { reader, antenna, json = false } = options;
      const { askSite } = await import('../open-site');
      const { exportReads } = await import('../recordings/export-reads');
      const { resolveTag } = await import('@tagrange/settings');
      await askSite(options, (site) => {
        const epc = options.epc === undefined ? undefined : resolveTag(site.settings, options.epc);
        return exportReads(site, { epc, reader, antenna }, json);
      });
    });
}
