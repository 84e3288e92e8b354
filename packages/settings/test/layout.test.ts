// biome-ignore-all lint/suspicious/noTemplateCurlyInString: this is the config's own syntax for variables.
import { UserError } from '@tagrange/contract';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  changeLayout,
  layoutInConfig,
  layoutSettingsOf,
  layoutYaml,
  mergeLayout,
  parseSettings,
  readNames,
  resolveTag,
} from '../src';

const square = (side) => [
  [0, 0],
  [side, 0],
  [side, side],
];
const file = parseSettings(`
room: { boundsM: [[0, 0], [6, 5]], floorPlan: plan.png }
readers: [{ name: dock, topic: site/dock, antennas: [{ port: 1, positionM: [0, 0] }] }]
tags: [{ epc: 30-ab, name: Drill }]
`);
const empty = parseSettings('');
const after = (config, ...changes) => changes.reduce((stored, change) => changeLayout(config, stored, change), {});

describe('the stored layout', () => {
  it('lies under the config key by key, and over the defaults', () => {
    const antennas = [
      { port: 1, positionM: [9, 9], fixedPath: true },
      { port: 2, positionM: [6, 0] },
    ];
    const stored = after(empty, {
      readers: [{ name: 'dock', antennas }],
      room: { selfCalibrate: true },
      tags: [{ epc: '30AB', name: 'Saw' }],
    });
    const { settings, problems } = mergeLayout(file, stored);
    expect(problems).toEqual([]);
    expect(settings.readers).toMatchObject([
      {
        topic: 'site/dock',
        antennas: [
          { port: 1, positionM: [0, 0], fixedPath: true },
          { port: 2, positionM: [6, 0] },
        ],
      },
    ]);
    expect(settings.room).toMatchObject({ selfCalibrate: true, floorPlan: 'plan.png' });
    expect(settings.tags).toEqual([{ epc: '30AB', name: 'Drill' }]);
    expect(layoutInConfig(file)).toMatchObject({ tags: [{ epc: '30AB' }], readers: [{ antennas: [{ port: 1 }] }] });
    expect(JSON.stringify([layoutInConfig(file), layoutSettingsOf(settings), layoutYaml(file, stored)])).not.toContain(
      'plan.png',
    );
  });

  it('adds, changes, renames, unsets and removes', () => {
    const stored = after(
      empty,
      {
        zones: ['A', 'B', 'C'].map((name) => ({ name, polygonM: square(1) })),
        room: {
          boundsM: [
            [0, 0],
            [1, 1],
          ],
        },
      },
      {
        zones: [
          { name: 'A', rename: 'Z' },
          { name: 'B', remove: true },
          { name: 'C', polygonM: square(2) },
        ],
        room: { boundsM: null },
      },
    );
    expect(stored).toEqual({
      zones: [
        { name: 'Z', polygonM: square(1) },
        { name: 'C', polygonM: square(2) },
      ],
      room: {},
    });
  });

  it.each([
    [{ tags: [{ epc: '30 AB', name: 'Saw' }] }, 'tags["30AB"].name is set in the config file'],
    [{ readers: [{ name: 'dock', remove: true }] }, 'readers["dock"] is set in the config file'],
    [
      { readers: [{ name: 'dock', antennas: [{ port: 2, positionM: [1] }] }] },
      'readers["dock"].antennas[2].positionM must be',
    ],
    [{ readers: [{ name: 'gate', topic: 'site/dock' }] }, 'readers["gate"].topic repeats'],
    [{ zones: [{ name: 'A' }] }, 'zones["A"].polygonM is missing'],
    [{ zones: [{ name: 'A', polygonM: square(1), colour: 1 }] }, 'zones["A"].colour is not a setting'],
    [{ zones: [{ name: 'A\0', polygonM: square(1) }] }, 'control character'],
    [{ zones: [{ name: 'A', rename: 'B' }] }, 'does not exist'],
    [{ zones: [{ polygonM: square(1) }] }, 'needs its epc, port or name'],
    [{ room: { floorPlan: 'other.png' } }, 'floorPlan can be set only in the config file'],
    [{ http: { port: 1 } }, '"http" is not part of the layout'],
  ])('refuses %j', (change, sentence) => {
    expect(() => after(file, change)).toThrow(sentence);
  });

  it('leaves out only the entry that a later config clashes with', () => {
    const stored = after(empty, { readers: [{ name: 'gate', topic: 'site/dock' }, { name: 'hall' }] });
    const { settings, problems } = mergeLayout(file, stored);
    expect(settings.readers.map(({ name }) => name)).toEqual(['dock', 'hall']);
    expect(problems).toEqual([expect.stringContaining('readers["gate"].topic')]);
    expect(
      mergeLayout(file, changeLayout(file, stored, { readers: [{ name: 'gate', topic: null }] })).problems,
    ).toEqual([]);
  });

  it('takes any change whole, or refuses it with a sentence', () => {
    const key = fc.constantFrom(
      'name',
      'epc',
      'port',
      'antennas',
      'positionM',
      'remove',
      'rename',
      'boundsM',
      'constructor',
    );
    const leaf = fc.constantFrom(null, true, 1, 'dock', '30AB', '', [1, 2], []);
    const value = fc.oneof(
      leaf,
      fc.anything({ key, values: [leaf], maxDepth: 3, maxKeys: 3 }),
      fc.array(fc.dictionary(key, leaf), { maxLength: 2 }),
    );
    fc.assert(
      fc.property(
        fc.dictionary(fc.constantFrom('readers', 'tags', 'room', 'ignoredTags'), value, { maxKeys: 1 }),
        (change) => {
          let stored = {};
          try {
            stored = after(file, change);
          } catch (error) {
            expect(error).toBeInstanceOf(UserError);
          }
          expect(mergeLayout(file, stored)).toMatchObject({
            problems: [],
            settings: { tags: expect.arrayContaining(file.tags) },
          });
        },
      ),
      { numRuns: 1000 },
    );
  });

  it('is exported as a config that means the same', () => {
    const name = fc.oneof(
      fc.constantFrom('${HOME}', '$${A}', '0123', 'no', 'a: b #c', '*x', 'null', 'a\u00A0b'),
      fc.string({ minLength: 1, unit: 'grapheme' }),
    );
    fc.assert(
      fc.property(name, fc.constantFrom('0012', '30E1', 'AB'), (text, epc) => {
        fc.pre(text.trim() !== '' && !text.includes('\uFFFD'));
        const stored = after(empty, {
          tags: [{ epc, name: text }],
          zones: [{ name: text, polygonM: square(1.5) }],
          kinds: [{ name: text, epcPrefixes: [epc] }],
        });
        expect(layoutSettingsOf(parseSettings(layoutYaml(empty, stored)))).toEqual(
          layoutSettingsOf(mergeLayout(empty, stored).settings),
        );
      }),
    );
  });
});

describe('names', () => {
  const read = (text, encoding?) => readNames(Buffer.from(text, encoding), file);

  it.each([
    ['epc,name\n00A1,"Saw, red"\n', 'utf8'],
    ['\uFEFFOur tools\r\n\r\nName;Shelf;EPC\r\nSaw, red;4;00-a1\r\n', 'utf16le'],
    ['00A1\tSaw, red', 'utf8'],
  ])('are read from %j', async (text, encoding) => {
    expect(await read(text, encoding)).toEqual({ tags: [{ epc: '00A1', name: 'Saw, red' }], rejected: [] });
  });

  it('are rejected row by row, each with its line and cause', async () => {
    const csv = 'epc,name\nA1,Saw\n3.0E+23,Axe\nA1,File\n30AB,Awl\nA2,\nA3,Café\nA4,a,b\n';
    const { tags, rejected } = await read(csv, 'latin1');
    expect(tags).toEqual([{ epc: 'A1', name: 'Saw' }]);
    const causes = ['rounded', 'earlier row', 'config file', 'empty', 'UTF-8', 'more cells'];
    expect(rejected).toEqual(causes.map((cause, i) => ({ line: i + 3, reason: expect.stringContaining(cause) })));
    expect((await readNames(Buffer.from(csv, 'latin1'), file, 'windows-1252')).tags).toContainEqual({
      epc: 'A3',
      name: 'Café',
    });
    await expect(read('hello\nthere')).rejects.toThrow('columns epc and name');
  });

  it('stand for their EPC, even those that look like one', () => {
    const site = parseSettings(
      'tags: [{ epc: A1, name: Bed 4 }, { epc: A2, name: Saw }, { epc: A3, name: Saw }, { epc: A4, name: A1 }]',
    );
    expect(['bed 4', 'a1', '30-ff'].map((text) => resolveTag(site, text))).toEqual(['A1', 'A1', '30FF']);
    expect(() => resolveTag(site, 'saw')).toThrow('2 tags are named "saw". Give the EPC of one, such as A2, A3.');
    expect(() => resolveTag(site, 'Axe')).toThrow('no tag has that name');
  });
});
