// biome-ignore-all lint/suspicious/noTemplateCurlyInString: this is the config's own syntax for variables.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UserError } from '@tagrange/contract';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { antennaSettings, loadSettings, parseSettings } from '../src';

const example = readFileSync(new URL('../../../config/tagrange.example.yaml', import.meta.url), 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'tagrange-settings-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(content: string | Buffer): string {
  const file = join(folder, 'site.yaml');
  writeFileSync(file, content);
  return file;
}

test('the example changes nothing as written, and states the true defaults', () => {
  const defaults = parseSettings('');
  expect(parseSettings(example)).toEqual(defaults);
  const tokens = { HTTP_TOKEN: 't', LOOK_TOKEN: 'l', READS_TOKEN: 'r' };
  const secrets = { ...tokens, MQTT_PASSWORD: 'p', WEBHOOK_SECRET: 's'.repeat(16) };
  const all = parseSettings(example.replace(/^( *)# /gm, '$1'), secrets);
  const { mqtt, http, readers, tags, ignoredTags, kinds, room, zones, gates, webhooks, ...plain } = all;
  expect(room.selfCalibrate).toBe(defaults.room.selfCalibrate);
  expect(defaults).toMatchObject({ ...plain, mqtt: { host: mqtt.host, port: mqtt.port }, http: { port: http.port } });
  expect(antennaSettings(all, 'dock', 1)).toMatchObject({
    positionM: [0, 0, 1.2],
    referenceTags: [{ distanceM: 2.5 }],
  });
  expect(antennaSettings(all, 'dock', 2)).toEqual({ port: 2, fixedPath: false, referenceTags: [] });
});

test('an EPC, a name or a password that looks like a number keeps its spelling', () => {
  const { tags, mqtt } = parseSettings(`
    mqtt: { username: true, password: 0123 }
    tags: [{ epc: 3000e1, name: 007 }, { epc: 300000000000000000000001, name: 1.10 }]`);
  expect(mqtt).toMatchObject({ username: 'true', password: '0123' });
  expect(tags).toEqual([
    { epc: '3000E1', name: '007' },
    { epc: '300000000000000000000001', name: '1.10' },
  ]);
});

test('variables are filled in as values, never as YAML', () => {
  const yaml = 'mqtt:\n  password: ${SECRET}\n  port: ${PORT}\n  username: ${WHO:-reader}\nhttp: { token: "$${KEPT}" }';
  expect(parseSettings(yaml, { SECRET: 'a: [b #c', PORT: '1999' })).toMatchObject({
    mqtt: { password: 'a: [b #c', port: 1999, username: 'reader' },
    http: { token: '${KEPT}' },
  });
});

test.each([
  ['refit:\n  corn: x', 'line 2: refit.corn is not a setting; the keys here are cron, timezone.'],
  ['refit: { cron: nightly }', 'refit.cron must be a cron schedule'],
  ['refit: { timezone: Mars/Base }', 'refit.timezone must be a time zone'],
  ['readers:\n  - topic: a/b', 'line 2: readers[0].name is missing.'],
  ['readers: [{ name: a }, { name: a }]', 'readers[1].name repeats "a"'],
  ['readers: [{ name: a, topic: x }, { name: b, topic: x }]', 'readers[1].topic repeats "x"'],
  ['readers: [{ name: a, topic: "a/#/b" }]', 'readers[0].topic must be an MQTT topic'],
  ['readers: [{ name: a, hopTableMhz: [915250] }]', 'hopTableMhz[0] must be in MHz'],
  ['readers: [{ name: a, antennas: [{ port: 1, positionM: [1] }] }]', 'positionM must be [x, y] or'],
  ['tags: [{ epc: xyz, name: a }]', 'is not an EPC'],
  ['http: { port: 70000 }', 'http.port must be at most 65535.'],
  ['staleAfterS: .nan', 'staleAfterS must be a number.'],
  ['http:\n  token: ${UNSET}', 'line 2: the environment variable UNSET is not set.'],
  ['http: { token: ${TOKEN} }', 'put it in quotes'],
  ['mqtt:\n\tport: 1', 'line 2: this is not valid YAML; indent with spaces'],
  ['- a', 'the file must be a group'],
])('%j gets one sentence', (yaml, sentence) => {
  expect(() => parseSettings(yaml)).toThrow(UserError);
  expect(() => parseSettings(yaml)).toThrow(sentence);
});

test('no complaint quotes a secret, whatever surrounds it', () => {
  const noise = fc.string({ unit: fc.constantFrom(...'!&*|>%@`"\'{}[]:,\\ #?-'), maxLength: 3 });
  fc.assert(
    fc.property(noise, noise, (before, after) => {
      try {
        parseSettings(`mqtt:\n  password: ${before}hunter2${after}\n`);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
        expect((error as Error).message).not.toMatch(/hunter2|\n/);
      }
    }),
    { numRuns: 3000 },
  );
});

test('a flag beats the environment, which beats the file, whose paths start from its folder', () => {
  const config = saved('database: site.db\nroom: { floorPlan: plan.png }\nhttp: { token: from-file }');
  expect(loadSettings({ config }, {})).toMatchObject({
    database: join(folder, 'site.db'),
    room: { floorPlan: join(folder, 'plan.png') },
  });
  const env = { TAGRANGE_DB: 'env.db', TAGRANGE_HTTP_TOKEN: 'from-env' };
  expect(loadSettings({ config }, env)).toMatchObject({ database: 'env.db', http: { token: 'from-env' } });
  expect(loadSettings({ config, db: 'flag.db' }, env).database).toBe('flag.db');
  expect(() => loadSettings({ config: join(folder, 'absent.yaml') }, {})).toThrow('absent.yaml does not exist');
});

test('old line ends, no-break spaces, quoted numbers and yes mean what they seem to', () => {
  const yaml = '# site\rmqtt:\u00A0\r\u00A0\u00A0port: "1884"\rhomeAssistant: { enabled: yes }\r';
  expect(parseSettings(yaml)).toMatchObject({ mqtt: { port: 1884 }, homeAssistant: { enabled: true } });
});

test('a legacy code page is harmless in a comment, and refused in a value', () => {
  expect(loadSettings({ config: saved(Buffer.from('# Tür\nstaleAfterS: 5', 'latin1')) }, {}).staleAfterS).toBe(5);
  const config = saved(Buffer.from('readers: [{ name: Tür }]', 'latin1'));
  expect(() => loadSettings({ config }, {})).toThrow('line 1: this is not UTF-8');
});

test.each(['utf8', 'utf16le'] as const)('a file saved by Notepad as %s reads the same', (encoding) => {
  const config = saved(Buffer.from('\uFEFFreaders:\r\n  - name: Tür\r\n', encoding));
  expect(loadSettings({ config }, {}).readers[0].name).toBe('Tür');
});
