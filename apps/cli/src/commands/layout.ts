import { readFile, writeFile } from 'node:fs/promises';
import { messageOf, UserError } from '@tagrange/contract';
import type { Command } from 'commander';
import { examples, type GlobalOptions } from '../options';
import { print } from '../output';
import { counted, remark } from '../views/words';

const SHOWN_REJECTS = 10;

function failing(action: string): (error: unknown) => never {
  return (error) => {
    throw new UserError(`Cannot ${action} (${messageOf(error).split(',')[0]}).`);
  };
}

async function exportLayout(options: GlobalOptions & { floorPlan?: string }): Promise<void> {
  const { askSite } = await import('../open-site');
  await askSite(options, async ({ layout }) => {
    const path = options.floorPlan;
    if (path !== undefined)
      await writeFile(path, (await layout.floorPlan()).bytes, { flag: 'wx' }).catch(failing(`write ${path}`));
    const { settings, problems } = layout.state();
    for (const problem of problems) remark(`Not in force: ${problem}`);
    print(options, settings, () => layout.yaml().trimEnd());
  });
}

async function importNames(path: string, options: GlobalOptions & { encoding?: string }): Promise<void> {
  const csv = await readFile(path).catch(failing(`read ${path}`));
  const { withSite } = await import('../open-site');
  const outcome = await withSite(options, ({ layout }) => layout.importNames(csv, options.encoding));
  const { named, rejected } = outcome;
  for (const { line, reason } of rejected.slice(0, SHOWN_REJECTS)) remark(`${path}, line ${line}: ${reason}`);
  print(options, outcome, () => `Named ${counted(named, 'tag')}, and rejected ${counted(rejected.length, 'row')}.`);
  if (named === 0 && rejected.length > 0) process.exitCode = 1;
}

export function layoutCommands(program: Command): void {
  program
    .command('layout')
    .description('print the readers, room, zones, gates and names as a config file')
    .option('--floor-plan <file>', 'also write the picture of the floor plan to this new file')
    .addHelpText('after', examples('tagrange layout > layout.yaml', 'tagrange layout --floor-plan plan.png'))
    .action((_options, command: Command) => exportLayout(command.optsWithGlobals()));
  program
    .command('names')
    .description('name tags from a CSV file with the columns epc and name')
    .argument('<file>', 'the CSV file')
    .option('--encoding <name>', 'for a file that is not Unicode, such as windows-1252')
    .addHelpText('after', examples('tagrange names tools.csv'))
    .action((path: string, _options, command: Command) => importNames(path, command.optsWithGlobals()));
}
