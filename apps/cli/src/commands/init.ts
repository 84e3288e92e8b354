import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { messageOf, UserError } from '@tagrange/contract';
import type { Command } from 'commander';
import { examples, type GlobalOptions } from '../options';
import { print } from '../output';

async function run(path: string | undefined, options: GlobalOptions & { force?: boolean }): Promise<void> {
  const file = path ?? options.config ?? (await import('@tagrange/settings')).DEFAULT_CONFIG_FILE;
  const example = readFileSync(new URL('../config/tagrange.example.yaml', import.meta.url));
  try {
    writeFileSync(file, example, { flag: options.force ? 'w' : 'wx' });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST') throw new UserError(`${file} exists already; add --force to replace it.`);
    throw new UserError(
      `Cannot write ${file} (${code === 'ENOENT' ? 'its folder does not exist' : messageOf(error)}).`,
    );
  }
  print(options, { file: resolve(file) }, () => `Wrote ${file}. Every setting in it is optional.`);
}

export function init(program: Command): void {
  program
    .command('init')
    .description('write a commented config file')
    .argument('[file]', 'where to write it (default: tagrange.yaml)')
    .option('--force', 'replace a file that exists')
    .addHelpText('after', examples('tagrange init', 'tagrange init /etc/tagrange/tagrange.yaml'))
    .action((path: string | undefined, _options, command: Command) => run(path, command.optsWithGlobals()));
}
