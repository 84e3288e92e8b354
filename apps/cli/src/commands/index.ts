import type { Command } from 'commander';
import { backup } from './backup';
import { bridgeCommand } from './bridge';
import { calibrateCommand } from './calibrate';
import { calibrationsCommand } from './calibrations';
import { demoCommand } from './demo';
import { distanceCommand } from './distance';
import { evaluateCommand } from './evaluate';
import { eventsCommand } from './events';
import { exportCommand } from './export';
import { findCommand } from './find';
import { historyCommand } from './history';
import { hopTableCommand } from './hop-table';
import { importCommand } from './import';
import { init } from './init';
import { layoutCommands } from './layout';
import { move } from './move';
import { pointsCommand } from './points';
import { positionCommand } from './position';
import { refitCommand } from './refit';
import { replayCommand } from './replay';
import { serve } from './serve';
import { spotsCommand } from './spots';
import { statusCommand } from './status';
import { trackCommand } from './track';
import { trailCommand } from './trail';
import { wgpCommand } from './wgp';

/** In the order of `--help`. Each declares its flags at once, and imports its work only when run. */
export const commands: ((program: Command) => void)[] = [
  demoCommand,
  init,
  serve,
  bridgeCommand,
  importCommand,
  replayCommand,
  hopTableCommand,
  calibrateCommand,
  refitCommand,
  findCommand,
  distanceCommand,
  historyCommand,
  positionCommand,
  trackCommand,
  trailCommand,
  evaluateCommand,
  spotsCommand,
  pointsCommand,
  calibrationsCommand,
  statusCommand,
  eventsCommand,
  layoutCommands,
  exportCommand,
  wgpCommand,
  backup,
  move,
];
