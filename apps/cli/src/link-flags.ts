import type { Link } from '@tagrange/contract';
import type { Command } from 'commander';
import { wholeNumber } from './options';

export type AntennaFlags = Partial<Omit<Link, 'epc'>>;

export const parseAntenna = wholeNumber('--antenna', 0, 65_535);

/** The same spelling that reads give a name. */
export function parseReader(text: string): string {
  return text.normalize('NFC').trim();
}

/** Adds `--reader` and `--antenna`, which narrow what a command looks at. */
export function withAntennaFlags(command: Command): Command {
  return command
    .option('--reader <name>', 'only this reader', parseReader)
    .option('--antenna <port>', 'only this antenna port', parseAntenna);
}
