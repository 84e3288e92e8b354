import type { Command } from 'commander';
import { backup } from './backup';
import { calibrateCommand } from './calibrate';
import { calibrationsCommand } from './calibrations';
import { demoCommand } from './demo';
import { distanceCommand } from './distance';
import { evaluateCommand } from './evaluate';
import { exportCommand } from './export';
import { historyCommand } from './history';
import { importCommand } from './import';
import { init } from './init';
import { move } from './move';
import { pointsCommand } from './points';
import { positionCommand } from './position';
import { refitCommand } from './refit';
import { replayCommand } from './replay';
import { serve } from './serve';
import { spotsCommand } from './spots';
import { statusCommand } from './status';
import { wgpCommand } from './wgp';

/** In the order of `--help`. Each declares its flags at once, and imports its work only when run. */
export const commands: ((program: Command) => void)[] = [
  demoCommand,
  init,
  serve,
  importCommand,
  replayCommand,
  calibrateCommand,
  refitCommand,
  distanceCommand,
  historyCommand,
  positionCommand,
  evaluateCommand,
  spotsCommand,
  pointsCommand,
  calibrationsCommand,
  statusCommand,
  exportCommand,
  wgpCommand,
  backup,
  move,
];
