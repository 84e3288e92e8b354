import { parseSettings } from '@tagrange/settings';
import { expect, test } from 'vitest';
import { plainHost } from '../src/listeners';

test.each([
  ['host: 0.0.0.0', '0.0.0.0'],
  ['host: 0.0.0.0, listenTls: { cert: c, key: k }', '127.0.0.1'],
  ['host: 0.0.0.0, listenTls: { cert: c, key: k, allowPlain: true }', '0.0.0.0'],
])('with %s, plain MQTT listens on %s', (mqtt, host) => {
  expect(plainHost(parseSettings(`mqtt: { ${mqtt} }`).mqtt)).toBe(host);
});
