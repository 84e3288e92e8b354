import { type Progress, UserError } from '@tagrange/contract';
import { Collector, type Decoded } from '../collector';
import type { ChosenFields } from '../field-names';
import { noAntennaWarning } from '../formats/format';
import { sllurp } from '../formats/sllurp';
import { DEFAULT_READER, PARTS, type RawRead, type Units } from '../raw-read';
import type { Row } from '../tables/cells';
import { type Table, tableIn } from '../tables/table';
import type { TextFile } from '../text/file';
import { shown } from '../values/bad-value';
import { unguardName } from '../writers';
import { isMappedHeader, isReadHeader, mappedColumns, namedColumns, unusedDistanceNote } from './columns';
import { knownLayout } from './known-layouts';
import { MADE_UP_STEP_US } from './made-up-time';
import { originOf, type Recording, type RecordingOptions } from './recording';
import { mayBeCutOff, type RowShape, rowFault, shapeOf } from './row-faults';
import { type Survey, settlePhaseUnit, settleTimes, timeIn } from './survey';

const SAMPLED_ROWS = 2000;
/** What R, Python and SQL write for a missing value. */
const MISSING = /^(n\/?a|none|null)$/i;

async function sampleOf(table: Table): Promise<Row[]> {
  let sample: Row[] = [];
  for await (const rows of table.rows()) {
    sample = sample.concat(rows);
    if (sample.length >= SAMPLED_ROWS) break;
  }
  return sample.slice(0, SAMPLED_ROWS);
}

function cellAt(cells: string[], place: number | undefined): string | undefined {
  return place === undefined ? undefined : cells[place];
}

function numberAt(cells: string[], place: number | undefined): string | undefined {
  const cell = cellAt(cells, place);
  return cell && (cell[0] === 'n' || cell[0] === 'N') && MISSING.test(cell) ? undefined : cell;
}

function rawReadIn(cells: string[], places: ChosenFields['places'], epc: string | undefined): RawRead {
  return {
    epc: cellAt(cells, places.epc) ?? epc,
    reader: unguardName(cellAt(cells, places.reader) ?? ''),
    antenna: numberAt(cells, places.antenna),
    time: timeIn(cells, places),
    frequency: numberAt(cells, places.frequency),
    channelIndex: numberAt(cells, places.channelIndex),
    phase: numberAt(cells, places.phase),
    rssi: numberAt(cells, places.rssi),
    readCount: numberAt(cells, places.readCount),
    power: numberAt(cells, places.power),
    distance: numberAt(cells, places.distance),
    x: numberAt(cells, places.x),
    y: numberAt(cells, places.y),
  };
}

async function* decodeRows(
  survey: Survey,
  units: Units,
  shape: RowShape,
  onProgress?: Progress,
): AsyncGenerator<Decoded> {
  const { table, places, options, notes } = survey;
  const hasTimes = places.time !== undefined || places.date !== undefined;
  let rowsDone = 0;
  let previous: Row | undefined;
  const out = new Collector(originOf(options, () => (units.originUs ?? 0) + MADE_UP_STEP_US * rowsDone));
  for await (const rows of table.rows(onProgress)) {
    for (const row of rows) {
      out.line = row.line;
      const raw = rawReadIn(row.cells, places, options.epc);
      const fault =
        rowFault(row, previous, shape) ?? (hasTimes && raw.time === '' ? 'The row has no time.' : undefined);
      if (fault) out.reject(fault, row.text);
      else out.add(raw, units, row.text);
      if (!fault && mayBeCutOff(row, previous))
        notes.add(`Its last line, ${row.line}, is short and has no line end: it may be cut off.`);
      rowsDone += 1;
      previous = row;
    }
    yield out.take();
  }
}

function describeColumns({ table, places }: Survey, units: Units): Record<string, string> {
  const columns: Record<string, string> = {};
  for (const part of [...PARTS, 'date'] as const) {
    const place = places[part];
    const unit = units[part as keyof Units];
    if (place !== undefined)
      columns[part] = `${table.header[place] ?? `column ${place + 1}`}${unit ? ` (${unit})` : ''}`;
  }
  const unused = table.header.filter((name, place) => name !== '' && !Object.values(places).includes(place));
  return unused.length > 0 ? { ...columns, unused: unused.join(', ') } : columns;
}

function titleNote({ preface }: Table): string | undefined {
  const titles = [...preface.values()].filter((kind) => kind === 'title').length;
  if (titles === 0) return undefined;
  return `${titles === 1 ? '1 line above its header is' : `${titles} lines above its header are`} taken for a title.`;
}

function noColumns({ path, head }: TextFile): UserError {
  const advice = 'Name the columns epc, time, frequency_mhz and phase_rad, or give --reader a mapping in the config.';
  return new UserError(
    `${path} has no header with an EPC column: it begins ${shown(head.trimStart().slice(0, 80))}. ${advice}`,
  );
}

/** Any table of reads. What is in doubt is settled, or refused, before the first read is given out. */
export async function tableRecording(file: TextFile, options: RecordingOptions): Promise<Recording> {
  const { path } = file;
  const mapping = options.settingsOf?.(options.reader ?? DEFAULT_READER)?.mapping;
  const table = tableIn(file, (cells) => isReadHeader(cells) || (!!mapping && isMappedHeader(cells, mapping)));
  const isMapped = mapping && (isMappedHeader(table.header, mapping) || !isReadHeader(table.header));
  if (!isMapped && !isReadHeader(table.header)) throw noColumns(file);
  const sample = await sampleOf(table);
  if (sample.length === 0) throw new UserError(`${path} is empty below its header: it has no reads.`);
  const columns = isMapped ? mappedColumns(path, table, mapping) : namedColumns(table, sample);
  if (columns.places.epc === undefined && options.epc === undefined) {
    throw new UserError(`${path} has no EPC column. Say which tag it holds with --epc.`);
  }
  const layout = isMapped ? undefined : knownLayout(table.header);
  const survey: Survey = { ...columns, path, table, sample, options, notes: new Set() };
  const lacksAntenna =
    layout?.name === 'sllurp log' && columns.places.antenna === undefined && options.antenna === undefined;
  for (const note of [titleNote(table), unusedDistanceNote(table, columns), lacksAntenna && noAntennaWarning(sllurp)])
    if (note) survey.notes.add(note);
  const phase = settlePhaseUnit(survey, layout?.phase);
  const units: Units = { ...columns.units, ...(await settleTimes(survey)), phase, decimalMark: table.decimalMark };
  const shape = shapeOf(table.header, columns.places, layout?.unnamedCells);
  return {
    formats: new Set([isMapped ? 'mapped CSV' : (layout?.name ?? 'CSV')]),
    columns: describeColumns(survey, units),
    notes: survey.notes,
    batches: (onProgress) => decodeRows(survey, units, shape, onProgress),
  };
}
