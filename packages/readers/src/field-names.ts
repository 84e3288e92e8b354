import type { Part, Units } from './raw-read';

/** What a column's or a key's name says. `date` is a column that holds only the day. */
export interface FieldName {
  part: Part | 'date';
  units: Units;
  /** Among several fields for one part, the lowest wins. */
  rank: number;
}

/** Names without their unit, in lower case and without punctuation. The best comes first. */
const STEMS: Record<FieldName['part'], string> = {
  epc: 'epchex epc epc96 tagepc epcid epccode epcstring idhex tagid tag',
  reader: 'reader readername readerid hostname host',
  antenna: 'antenna antennaport antennaportnumber antennaid antennanumber antennano antport antid ant port',
  time:
    'lastseentimestamp lastseentime lastseen firstseentimestamp firstseentime firstseen ' +
    'readtime timestamp time datetime epoch unixtime ts',
  date: 'date day',
  frequency: 'frequency freq carrierfrequency channelfrequency channel chan',
  channelIndex: 'channelindex channelidx chanindex chanidx frequencyindex frequencyidx freqindex freqidx hopindex',
  phase: 'impinjrfphaseangle impinjphase phase phaseangle rfphase rfphaseangle',
  rssi: 'impinjpeakrssi peakrssi rssi rss signalstrength',
  readCount: 'readcount tagseencount seencount',
  power: 'transmitpower txpower power',
  distance: 'distance measureddistance',
  x: 'x',
  y: 'y',
};

const LENGTHS = ['distance', 'x', 'y'] as const;
const LENGTH_SUFFIXES = { m: 'm|meters|metres', cm: 'cm', mm: 'mm', ft: 'ft|feet', in: 'in|inches' };

const SUFFIXES: Partial<Record<FieldName['part'], [pattern: string, units: Units][]>> = {
  time: [
    ['utc|iso', {}],
    ['s|secs?|seconds', { time: 's' }],
    ['ms|millis|milliseconds', { time: 'ms' }],
    ['us|μs|micros|microseconds', { time: 'us' }],
    ['ns|nanoseconds', { time: 'ns' }],
  ],
  frequency: [
    ['mhz', { frequency: 'mhz' }],
    ['khz', { frequency: 'khz' }],
    ['hz', { frequency: 'hz' }],
  ],
  phase: [
    ['rads?|radians?', { phase: 'radians' }],
    ['degs?|degrees?|°', { phase: 'degrees' }],
    ['raw', {}],
  ],
  rssi: [
    ['dbm?', { rssi: 'dbm' }],
    ['cdbm', { rssi: 'cdbm' }],
  ],
  power: [
    ['dbm', { power: 'dbm' }],
    ['cdbm', { power: 'cdbm' }],
  ],
  ...Object.fromEntries(
    LENGTHS.map((part) => [part, Object.entries(LENGTH_SUFFIXES).map(([unit, suffix]) => [suffix, { [part]: unit }])]),
  ),
};

const RULES = (Object.keys(STEMS) as FieldName['part'][]).flatMap((part) =>
  STEMS[part].split(' ').flatMap((stem, place) => {
    const rules = (SUFFIXES[part] ?? []).map(([suffix, units]) => ({
      pattern: new RegExp(`^${stem}(in)?(${suffix})$`),
      field: { part, units, rank: place },
    }));
    const units: Units = part === 'phase' && stem.startsWith('impinj') ? { phase: 'steps-4096' } : {};
    // A length without a unit would calibrate on a guess, and a bare power may be a step in the reader's table.
    if (part === 'power' || LENGTHS.some((length) => length === part)) return rules;
    return [...rules, { pattern: new RegExp(`^${stem}$`), field: { part, units, rank: place + 0.5 } }];
  }),
);

const MAX_NAME_LENGTH = 60;
const MAX_REMEMBERED = 1000;
const remembered = new Map<string, FieldName | undefined>();

/** `simplify('Phase (rad)')` is `'phaserad'`. */
export function simplify(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}°]/gu, '');
}

/** Knows the names that readers, their SDKs and people give to the parts of a read. */
export function recogniseField(name: string): FieldName | undefined {
  if (name.length > MAX_NAME_LENGTH) return undefined;
  if (!remembered.has(name)) {
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    const simple = simplify(name);
    remembered.set(name, RULES.find(({ pattern }) => pattern.test(simple))?.field);
  }
  return remembered.get(name);
}

export interface ChosenFields {
  /** Each part's place among the names. */
  places: Partial<Record<FieldName['part'], number>>;
  units: Units;
}

/** The best field for each part of a read. */
export function chooseFields(names: readonly string[]): ChosenFields {
  const best: Partial<Record<FieldName['part'], FieldName>> = {};
  const places: ChosenFields['places'] = {};
  names.forEach((name, place) => {
    const field = recogniseField(name);
    if (!field || field.rank >= (best[field.part]?.rank ?? Number.POSITIVE_INFINITY)) return;
    best[field.part] = field;
    places[field.part] = place;
  });
  return { places, units: Object.assign({}, ...Object.values(best).map((field) => field.units)) };
}
