import { distanceTopic, readerOfTopic, readsTopic } from '@tagrange/contract';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { covers, widestFilters } from '../src/filters';

test.each([
  ['a/+/c', 'a/b/c', true],
  ['a/+', 'a/b/c', false],
  ['a/+', 'a', false],
  ['a/#', 'a', true],
  ['a/#', 'a/+/c', true],
  ['a/+', 'a/#', false],
  ['a/b', 'a/+', false],
])('%s covers %s: %s', (filter, topic, expected) => {
  expect(covers(filter, topic)).toBe(expected);
});

test('covered and repeated filters are dropped', () => {
  expect(widestFilters(['a/b', 'a/#', 'c/+', 'c/+', 'c/d', 'e'])).toEqual(['a/#', 'c/+', 'e']);
});

test('any reader name is one topic level, and comes back the same', () => {
  const unit = fc.oneof(
    fc.constantFrom('/', '+', '#', '%', '\0', '%2F', '\uFFFF'),
    fc.string({ unit: 'binary', maxLength: 1 }),
  );
  fc.assert(
    fc.property(fc.string({ unit, minLength: 1 }).filter(Boolean), (reader) => {
      const topic = distanceTopic({ epc: 'AB', reader, antenna: 1 });
      expect(topic.split('/')).toHaveLength(5);
      expect(topic).not.toMatch(/[+#\p{Cc}\uFFFF]/u);
      expect(readerOfTopic(readsTopic(reader))).toBe(reader);
    }),
  );
  expect(readsTopic('Dock 1 é')).toBe('tagrange/reads/Dock 1 é');
});
