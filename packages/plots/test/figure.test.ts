import { expect, test } from 'vitest';
import { figure, type Mark } from '../src';

const unit = { label: 'unit', range: [0, 1] as [number, number] };
const layout = { panelWidthPx: 176, panelHeightPx: 196 };
const draw = (mark: Mark) => figure([{ x: unit, y: unit, marks: [mark] }], layout);

test('places a point by its axes, with y upwards', () => {
  expect(draw({ kind: 'points', x: [0.25], y: [0.9] })).toContain('M25 10h0');
});

test('breaks a line where a value is missing', () => {
  const svg = draw({ kind: 'line', x: [0, 0.1, 0.2, 0.3, 0.4], y: [0, 0, Number.NaN, 1, 1] });
  expect(svg).toContain('"M0 100L10 100M30 0L40 0"');
});

test('keeps markup in a label as text', () => {
  const svg = draw({ kind: 'points', x: [], y: [], label: '<script>&' });
  expect(svg).toContain('&#60;script&#62;&#38;');
});

test.each([[[]], [[3]], [[1e18, 1e18]]])('finds a range for %j', (values) => {
  const svg = figure([{ x: { label: 'x' }, y: { label: 'y' }, marks: [{ kind: 'points', x: values, y: values }] }]);
  expect(svg).not.toMatch(/NaN|Infinity/);
});
