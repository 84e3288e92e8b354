import { type Link, parseEpc } from '@tagrange/contract';
import type { Command } from 'commander';
import { withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions } from '../options';

export function exportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('print every stored read, as a CSV file that can be imported again')
    .option('--epc <epc>', 'only this tag', parseEpc);
  withAntennaFlags(command)
    .addHelpText('after', examples('tagrange export > reads.csv', 'tagrange export --epc 3000AB --json'))
    .action(async () => {
      const options = command.optsWithGlobals<GlobalOptions & Partial<Link>>();
      const { epc, reader, antenna, json = false } = options;
      const { withSite } = await import('../open-site');
      const { exportReads } = await import('../recordings/export-reads');
      await withSite(options, (site) => exportReads(site, { epc, reader, antenna }, json));
    });
}
