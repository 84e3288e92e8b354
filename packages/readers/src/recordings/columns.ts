import { UserError } from '@tagrange/contract';
import { type ChosenFields, chooseFields, recogniseField, simplify } from '../field-names';
import type { Mapping } from '../mapping';
import { PARTS, type Part, unitsOf } from '../raw-read';
import type { Row } from '../tables/cells';
import type { Table } from '../tables/table';
import { writtenLength } from '../values/written-unit';

/** For names that are not known in full, such as `tag.PhaseAngle`. */
const KEYWORDS: Partial<Record<Part, RegExp>> = {
  epc: /epc(?!len|count|bit)/,
  antenna: /antenna/,
  time: /^(?!.*(zone|times$)).*time/,
  frequency: /^(?!.*doppler).*(freq|channel)/,
  phase: /^(?!.*(diff|unwrap)).*phase/,
  rssi: /rssi/,
};

function chooseLoosely(names: readonly string[]): ChosenFields {
  const chosen = chooseFields(names);
  for (const [part, keyword] of Object.entries(KEYWORDS) as [Part, RegExp][]) {
    if (chosen.places[part] !== undefined || (part === 'frequency' && 'channelIndex' in chosen.places)) continue;
    const matches = names.flatMap((name, place) =>
      !recogniseField(name) && keyword.test(simplify(name)) ? place : [],
    );
    if (matches.length === 1 && !Object.values(chosen.places).includes(matches[0])) chosen.places[part] = matches[0];
  }
  return chosen;
}

export function isReadHeader(cells: string[]): boolean {
  const { places } = chooseLoosely(cells);
  // A line of settings, such as `EPC=30AB, Antenna=1`, names the parts too.
  const named = Object.values(places).filter((place) => !/[=:]\s*\S/.test(cells[place]));
  const hasChannel = places.frequency !== undefined || places.channelIndex !== undefined;
  return named.length >= 2 && (places.epc !== undefined || (places.phase !== undefined && hasChannel));
}

const BARE_LENGTHS = { distance: /^(measured)?distance$/, x: /^x$/, y: /^y$/ };

/** A column of lengths that names no unit counts only if its cells do, since it would calibrate on a guess. */
function addBareLengths(chosen: ChosenFields, { header, decimalMark }: Table, sample: Row[]): void {
  for (const part of ['distance', 'x', 'y'] as const) {
    const place = header.findIndex((name) => BARE_LENGTHS[part].test(simplify(name)));
    if (place < 0 || chosen.places[part] !== undefined) continue;
    if (!sample.some(({ cells }) => writtenLength(cells[place], decimalMark))) continue;
    chosen.places[part] = place;
    chosen.units.lengthsAreWritten = true;
  }
}

/** What to say of a column of distances that is not used. */
export function unusedDistanceNote({ header }: Table, { places }: ChosenFields): string | undefined {
  const name = header.find((candidate) => BARE_LENGTHS.distance.test(simplify(candidate)));
  if (name === undefined || places.distance !== undefined) return undefined;
  return `Its column "${name}" names no unit, and is not used. To calibrate on it, name it distance_m, distance_cm or distance_ft.`;
}

/** The columns that their names describe. Of two for one part, one that the reader left blank loses. */
export function namedColumns(table: Table, sample: Row[]): ChosenFields {
  const { header, units } = table;
  const names = header.map((name, place) => {
    const withUnit = `${name} ${units[place] ?? ''}`;
    const hasUnit = Object.keys(recogniseField(name)?.units ?? {}).length > 0;
    return !hasUnit && recogniseField(withUnit) ? withUnit : name;
  });
  const isFilled = (place: number): boolean => sample.some(({ cells }) => !/^0?$/.test(cells[place] ?? ''));
  const parts = names.map((name) => recogniseField(name)?.part);
  const isOutdone = (place: number): boolean =>
    parts[place] !== undefined &&
    !isFilled(place) &&
    parts.some((part, other) => part === parts[place] && isFilled(other));
  const chosen = chooseLoosely(names.map((name, place) => (isOutdone(place) ? '' : name)));
  addBareLengths(chosen, table, sample);
  // One coordinate alone is no place, but some other quantity.
  if (chosen.places.x === undefined) delete chosen.places.y;
  if (chosen.places.y === undefined) delete chosen.places.x;
  return chosen;
}

/** The config keeps a bare number as it was typed, so a column's number may come as text. */
function isColumnNumber(field: string | number): boolean {
  return /^[1-9]\d*$/.test(String(field));
}

function placeOf(field: string | number, header: string[]): number {
  if (isColumnNumber(field)) return Number(field) - 1;
  return header.findIndex((name) => simplify(name) === simplify(String(field)));
}

export function isMappedHeader(cells: string[], mapping: Mapping): boolean {
  return !isColumnNumber(mapping.epc.field) && cells.length > 1 && placeOf(mapping.epc.field, cells) >= 0;
}

/** The columns that a reader's mapping gives. */
export function mappedColumns(path: string, { header }: Table, mapping: Mapping): ChosenFields {
  const places: ChosenFields['places'] = {};
  for (const part of PARTS) {
    const field = mapping[part]?.field;
    if (field === undefined) continue;
    places[part] = placeOf(field, header);
    if (places[part] < 0) throw new UserError(`${path} has no column "${field}", which the mapping gives as ${part}.`);
  }
  return { places, units: unitsOf(mapping) };
}
