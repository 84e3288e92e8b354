import { UsageError } from '@tagrange/contract';
import type { RecordingOptions } from '@tagrange/readers';
import { DATE_ORDERS, isPhaseUnit, PHASE_UNIT_NAMES, TIME_UNITS } from '@tagrange/readers/units';
import { type Command, Option } from 'commander';
import { parseAntenna, parseReader } from '../link-flags';
import type { GlobalOptions } from '../options';

export interface RecordingFlags
  extends GlobalOptions,
    Omit<RecordingOptions, 'startUs' | 'hopTableMhz' | 'settingsOf'> {
  start?: string;
  hopTable?: string;
}

function parsePhaseUnit(text: string): RecordingOptions['phaseUnit'] {
  if (isPhaseUnit(text)) return text;
  throw new UsageError(`--phase-unit takes ${PHASE_UNIT_NAMES}, not ${JSON.stringify(text.slice(0, 80))}.`);
}

/** Adds the flags that say how to read a file. */
export function withRecordingFlags(command: Command): Command {
  return command
    .option('--epc <tag>', 'keep only this tag, by its EPC or name')
    .option('--reader <name>', 'the reader, where the file names none (default: "default")', parseReader)
    .option('--antenna <port>', 'the antenna, where the file names none (default: 1)', parseAntenna)
    .option('--timezone <zone>', 'the zone of times that have none, like Europe/Berlin (default: UTC)')
    .addOption(
      new Option('--date-order <order>', 'whether 03/04/2025 has the day or the month first').choices(DATE_ORDERS),
    )
    .addOption(new Option('--time-unit <unit>', 'the unit of times that are numbers').choices(TIME_UNITS))
    .option('--start <time>', 'when a file without dates began, like 2026-03-01T08:00:00Z')
    .option('--phase-unit <unit>', `the unit of phase: ${PHASE_UNIT_NAMES}`, parsePhaseUnit)
    .option('--hop-table <mhz,...>', "the reader's frequencies in its own order, for channel indexes")
    .option('--encoding <name>', 'a legacy code page, like windows-1252 or gbk');
}
