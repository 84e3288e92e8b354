import { UserError } from '@tagrange/contract';
import type { ChosenFields } from '../field-names';
import type { Units } from '../raw-read';
import type { Row } from '../tables/cells';
import type { Table } from '../tables/table';
import { type DateOrder, orderShownBy } from '../values/date';
import { parseNumber } from '../values/number';
import { type PhaseUnit, scaleOf } from '../values/phase';
import { frequencyUnitShownBy } from '../values/quantities';
import { dateIn, isElapsed, unitShownBy } from '../values/time';
import { checkForCutTimes } from './cut-times';
import { madeUpStartUs, NO_START_NOTE, NO_TIME_NOTE } from './made-up-time';
import { contradicts, phaseUnitShownBy, unitsToOffer, withSignShown } from './phase-unit';
import type { RecordingOptions } from './recording';

/** A table, its first rows, and what is known of it so far. */
export interface Survey extends ChosenFields {
  path: string;
  table: Table;
  sample: Row[];
  options: RecordingOptions;
  notes: Set<string>;
}

const HASHED_ROWS = 100;
const DAY_US = 86_400e6;

function numbersIn({ sample, table }: Survey, place: number | undefined): number[] {
  if (place === undefined) return [];
  return sample.map(({ cells }) => parseNumber(cells[place] ?? '', table.decimalMark)).filter(Number.isFinite);
}

function frequenciesMhz(survey: Survey): number[] {
  const perMhz = { mhz: 1, khz: 1e3, hz: 1e6, index: Number.NaN };
  return numbersIn(survey, survey.places.frequency)
    .map((frequency) => frequency / perMhz[frequencyUnitShownBy(frequency)])
    .filter(Number.isFinite);
}

/** The flag, else the column's name or the layout, else the values. Throws if none of them settles it. */
export function settlePhaseUnit(survey: Survey, ofLayout: PhaseUnit | undefined): PhaseUnit | undefined {
  const { path, table, places, options, notes } = survey;
  const phases = numbersIn(survey, places.phase);
  const stated = survey.units.phase ?? ofLayout;
  if (options.phaseUnit || places.phase === undefined || phases.length === 0) return options.phaseUnit ?? stated;
  const named = stated && withSignShown(phases, stated);
  if (named && !contradicts(phases, frequenciesMhz(survey), named)) return named;
  const found = `${path}: the column "${table.header[places.phase] ?? places.phase + 1}" runs from ${Math.min(...phases)} to ${Math.max(...phases)}`;
  const shown = phaseUnitShownBy(phases, frequenciesMhz(survey));
  if (stated) {
    const advice = `Say its unit with --phase-unit${shown ? `, likely ${shown}` : ''}.`;
    throw new UserError(`${found}, but should hold ${scaleOf(stated).range}. ${advice}`);
  }
  if (!shown) {
    const units = phases.every(Number.isInteger) ? 'which fits several units' : 'which may be radians or degrees';
    throw new UserError(`${found}, ${units}. Say which with --phase-unit ${unitsToOffer(phases)}.`);
  }
  notes.add(
    `Its phase column names no unit, and its values show ${scaleOf(shown).range}. --phase-unit overrules that.`,
  );
  return shown;
}

/** A row's time, with its date if that has a column of its own. */
export function timeIn(cells: string[], { time, date }: ChosenFields['places']): string {
  const clock = time === undefined ? '' : (cells[time] ?? '');
  if (date === undefined || (clock !== '' && dateIn(clock) !== '')) return clock;
  return `${cells[date] ?? ''} ${clock}`.trim();
}

/** One date that can be read only one way settles the whole file, so this may read to its end. */
async function findDateOrder({ path, table, places, sample }: Survey): Promise<DateOrder | undefined> {
  const orderIn = (row: Row): ReturnType<typeof orderShownBy> => orderShownBy(dateIn(timeIn(row.cells, places)) ?? '');
  if (!sample.some(({ cells }) => /^\d\d?[-/.]/.test(dateIn(timeIn(cells, places)) ?? ''))) return undefined;
  let doubtful: Row | undefined;
  for await (const rows of table.rows()) {
    for (const row of rows) {
      const order = orderIn(row);
      if (order === 'either') doubtful ??= row;
      else if (order) return order;
    }
  }
  if (!doubtful) return undefined;
  const where = `${path}, line ${doubtful.line}: the date in "${timeIn(doubtful.cells, places)}"`;
  throw new UserError(`${where} may have the day or the month first. Say which with --date-order dmy or mdy.`);
}

function startUsOf(survey: Survey): number {
  const { options, places, notes } = survey;
  if (options.startUs !== undefined) return options.startUs;
  notes.add(NO_START_NOTE);
  const columns = [places.frequency, places.phase, places.rssi].map((place) => numbersIn(survey, place));
  return madeUpStartUs(columns.map((values) => values.slice(0, HASHED_ROWS)).join(';'));
}

/** Reads that one reader can make in a second, with room to spare. */
const MAX_READS_PER_S = 5000;
/** Fewer might all come from one report, and so share a moment. */
const MIN_PACED_READS = 200;

/** Whether these times since the start must be seconds, because in any finer unit no reader is that fast. */
function areSeconds(counts: number[]): boolean {
  const span = Math.max(...counts) - Math.min(...counts);
  const distinct = new Set(counts).size;
  const perUnit = distinct / span;
  const isPaced = distinct >= MIN_PACED_READS && perUnit <= MAX_READS_PER_S && perUnit * 1000 > MAX_READS_PER_S;
  // A spreadsheet's dates are large, and run over a small part of their size.
  return isPaced && Math.min(...counts) < 100 * span;
}

function settleCounts(survey: Survey, counts: number[]): Units {
  const typical = counts.toSorted((a, b) => a - b)[counts.length >> 1];
  const unit = survey.options.timeUnit ?? survey.units.time;
  if (unit) return isElapsed(typical, unit) ? { originUs: startUsOf(survey) } : {};
  if (unitShownBy(typical)) return {};
  if (areSeconds(counts)) {
    survey.notes.add('Its times name no unit, and only seconds fit the pace of its reads. --time-unit overrules that.');
    return { time: 's', originUs: startUsOf(survey) };
  }
  const advice = "Say its unit with --time-unit s, ms, us or ns, or days for a spreadsheet's date.";
  throw new UserError(`${survey.path}: a time such as ${typical} is no count since 1970. ${advice}`);
}

/** How to read the times, and where they start if they have no date. Throws if that is in doubt. */
export async function settleTimes(survey: Survey): Promise<Units> {
  const { places, sample, table, options, notes } = survey;
  if (places.time === undefined && places.date === undefined) {
    notes.add(NO_TIME_NOTE);
    return { originUs: startUsOf(survey) };
  }
  const times = sample.map(({ cells }) => timeIn(cells, places)).filter((time) => time !== '');
  const cutNote = checkForCutTimes(survey.path, times);
  if (cutNote) notes.add(cutNote);
  const counts = times.map((time) => parseNumber(time, table.decimalMark)).filter(Number.isFinite);
  if (counts.length > times.length / 2) return settleCounts(survey, counts);
  if (times.filter((time) => dateIn(time) === '').length > times.length / 2) {
    return { originUs: Math.floor(startUsOf(survey) / DAY_US) * DAY_US };
  }
  return { dateOrder: options.dateOrder ?? survey.units.dateOrder ?? (await findDateOrder(survey)) };
}
