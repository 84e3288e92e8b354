import { formatTime, type Read } from '@tagrange/contract';

export const PLAIN_CSV_HEADER = 'epc,reader,antenna,time,frequency_mhz,phase_rad,rssi_dbm,distance_m';

/** A spreadsheet runs a cell that starts with one of the signs. The apostrophe is here so that its guard can be undone. */
const NEEDS_GUARD = /^[=+\-@'＝＋－＠]/;

/** Undoes the guard that `toPlainCsvRow` puts before a name. */
export function unguardName(cell: string): string {
  return cell.startsWith("'") && NEEDS_GUARD.test(cell.slice(1)) ? cell.slice(1) : cell;
}

function nameCell(name: string): string {
  const guarded = NEEDS_GUARD.test(name) ? `'${name}` : name;
  return /[",;|\s]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** A row under `PLAIN_CSV_HEADER`, without a line end, that imports as exactly this read. */
export function toPlainCsvRow(read: Read): string {
  const { epc, reader, antenna, timeUs, frequencyMhz, phaseRad, rssiDbm, distanceM } = read;
  return [epc, nameCell(reader), antenna, formatTime(timeUs), frequencyMhz, phaseRad, rssiDbm, distanceM].join(',');
}

/** The read in the plain format, with `distanceM` only if it was measured. */
export function toPlainJson(read: Read): string {
  const { epc, reader, antenna, timeUs, frequencyMhz, phaseRad, rssiDbm } = read;
  const distanceM = read.distanceM ?? undefined;
  return JSON.stringify({ epc, reader, antenna, time: formatTime(timeUs), frequencyMhz, phaseRad, rssiDbm, distanceM });
}
