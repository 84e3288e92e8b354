import { simplify } from '../field-names';
import type { PhaseUnit } from '../values/phase';

export interface KnownLayout {
  name: string;
  /** Simplified names that it always has. */
  columns: string[];
  phase: PhaseUnit;
  /** How many cells a row may have beyond the named ones. */
  unnamedCells?: number;
}

const LAYOUTS: KnownLayout[] = [
  { name: 'plain CSV', columns: ['epc', 'time', 'frequencymhz', 'phaserad'], phase: 'radians' },
  {
    name: 'ItemTest export',
    columns: ['timestamp', 'epc', 'frequency', 'hostname', 'phaseangle'],
    phase: 'radians',
    // CRHandle.
    unnamedCells: 1,
  },
  { name: 'Octane SDK log', columns: ['channelinmhz', 'phaseangleinradians'], phase: 'radians' },
  { name: 'Octane SDK log', columns: ['channel', 'doppler', 'epc', 'phase', 'rssi', 'time'], phase: 'radians' },
  { name: 'Octane SDK log', columns: ['epc', 'channel', 'peakrssi', 'phaseangle'], phase: 'radians' },
  { name: 'sllurp log', columns: ['channelindex', 'impinjrfphaseangle'], phase: 'steps-4096' },
  { name: 'sllurp log', columns: ['channelindex', 'phaseangle', 'dopplerfrequency'], phase: 'steps-4096' },
  { name: 'ThingMagic log', columns: ['epc', 'phase', 'frequency', 'readcount'], phase: 'degrees-180' },
];

/** The tool that writes these columns, which settles the unit of a column named just `phase`. */
export function knownLayout(header: string[]): KnownLayout | undefined {
  const names = new Set(header.map(simplify));
  return LAYOUTS.find(({ columns }) => columns.every((column) => names.has(column)));
}
