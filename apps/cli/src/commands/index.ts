import type { Command } from 'commander';
import { backup } from './backup';
import { move } from './move';

/** In the order of `--help`. Each declares its flags at once, and imports its work only when run. */
export const commands: ((program: Command) => void)[] = [backup, move];
