import { expect, it } from 'vitest';
import { parseDistanceM, parsePlaceM } from '../src';

it.each(['5ft 3in', '5ft3in', '5 ft 3 in', `5'3"`, '5′ 3″', '5 feet 3 inches', '63in'])('reads %s', (text) => {
  expect(parseDistanceM(text)).toBe(1.6002);
});

it.each(['', '5ft 3', '3in 5ft', '5m 3in', '-2', '1,5', '1e3', '5ft 3in 2'])('refuses the distance "%s"', (text) => {
  expect(() => parseDistanceM(text)).toThrow('is not a distance');
});

it.each([
  ['1.5,2', [1.5, 2]],
  ['-150cm, 3ft', [-1.5, 0.9144]],
  ['[-0, -5ft 3in]', [0, -1.6002]],
  ['(120,80)', [120, 80]],
])('reads the place %s', (text, placeM) => {
  expect(parsePlaceM(text)).toEqual(placeM);
});

it.each(['1', '1,', ',2', '1,5,2,5', '1 2', '--1,2', 'a,b', '1,20000'])('refuses the place "%s"', (text) => {
  expect(() => parsePlaceM(text)).toThrow(/is not a place|is more than/);
});
