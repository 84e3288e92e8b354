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

/** A row under `PLAIN_CSV_HEADER`, without a line end. */
export function toPlainCsvRow(read: Read): string {
  const { epc, reader, antenna, timeUs, frequencyMhz, phaseRad, rssiDbm, distanceM } = read;
  return [epc, nameCell(reader), antenna, formatTime(timeUs), frequencyMhz, phaseRad, rssiDbm, distanceM].join(',');
}

/** Which of the columns that most sites never fill are wanted. */
export interface CsvExtras {
  places: boolean;
  channelIndexes: boolean;
  readCounts: boolean;
  powers: boolean;
}

const EXTRA_COLUMNS: [extra: keyof CsvExtras, name: string, cell: (read: Read) => number | undefined][] = [
  ['places', 'x_m', (read) => read.placeM?.[0]],
  ['places', 'y_m', (read) => read.placeM?.[1]],
  ['channelIndexes', 'channel_index', (read) => read.channelIndex],
  ['readCounts', 'read_count', (read) => read.readCount],
  ['powers', 'power_dbm', (read) => read.powerDbm],
];

/** Plain CSV with more columns. They follow the usual eight, which programs may find by their number. */
export function plainCsv(extras: CsvExtras): { header: string; row: (read: Read) => string } {
  const columns = EXTRA_COLUMNS.filter(([extra]) => extras[extra]);
  return {
    header: [PLAIN_CSV_HEADER, ...columns.map(([, name]) => name)].join(','),
    row: (read) => [toPlainCsvRow(read), ...columns.map(([, , cell]) => cell(read))].join(','),
  };
}

/** The read in the plain format. The keys after `rssiDbm` are there only if the read has them. */
export function toPlainJson(read: Read): string {
  const { epc, reader, antenna, timeUs, frequencyMhz, phaseRad, rssiDbm } = read;
  return JSON.stringify({
    epc,
    reader,
    antenna,
    time: formatTime(timeUs),
    frequencyMhz,
    phaseRad,
    rssiDbm,
    distanceM: read.distanceM ?? undefined,
    xM: read.placeM?.[0],
    yM: read.placeM?.[1],
    channelIndex: read.channelIndex,
    readCount: read.readCount,
    powerDbm: read.powerDbm,
  });
}
