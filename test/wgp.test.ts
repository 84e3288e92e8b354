import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { series } from '../packages/model/test/support/series';
import { scratch, tagrange, tagrangeJson } from './support/command';

interface Report {
  slope: { mean: number; sd: number; ess: number; rhat: number };
  predictions: { x: number; mean: number; sd: number }[];
}

const { x, y } = series((u) => 1 - 20 * u, { count: 60, noise: 0.1 });
const rows = x.map((u, i) => [900 + 25 * u, y[i]]);
const csv = (header: string, lines: unknown[][]) => `${[header, ...lines].join('\n')}\n`;
const FIT = ['wgp', 'train.csv', '--predict', 'x.csv', '--iterations', '1000'];

function folderWith(train: string | Buffer) {
  const cwd = scratch();
  writeFileSync(join(cwd, 'train.csv'), train);
  writeFileSync(join(cwd, 'x.csv'), 'x\n920\n905\n');
  return { cwd };
}

test("prints the slope in the data's units and predictions in the order asked, and makes no database", async () => {
  const folder = folderWith(csv('x,y', rows));
  const { slope, predictions } = await tagrangeJson<Report>(FIT, folder);
  expect(slope.mean).toBeCloseTo(-0.8, 1);
  expect(slope.ess).toBeGreaterThan(400);
  expect(slope.rhat).toBeLessThan(1.05);
  expect(predictions.map((at) => at.x)).toEqual([920, 905]);
  expect(predictions[1].mean).toBeCloseTo(2 * Math.PI - 3, 1);
  expect(predictions[1].sd).toBeCloseTo(0.1, 1);
  expect(readdirSync(folder.cwd)).toEqual(['train.csv', 'x.csv']);
});

test("a spreadsheet's copy, and one with no header, give the clean file's result", async () => {
  const german = rows.map(([input, angle]) => `note;${angle};${input}`.replaceAll('.', ','));
  const saved = Buffer.from(`\ufeffRun 7\r\n\r\nRemark;Y (rad);X\r\n${german.join('\r\n')}`, 'utf16le');
  const clean = await tagrangeJson(FIT, folderWith(csv('x,y', rows)));
  expect(await tagrangeJson(FIT, folderWith(saved))).toEqual(clean);
  expect(await tagrangeJson(FIT, folderWith(rows.join('\n')))).toEqual(clean);
});

test('degrees need their flag, and then come back as degrees', async () => {
  const folder = folderWith(
    csv(
      'x,y',
      rows.map(([input, angle]) => [input, (angle * 180) / Math.PI]),
    ),
  );
  expect(await tagrange(FIT, folder)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--phase-unit degrees'),
  });
  const { slope, predictions } = await tagrangeJson<Report>([...FIT, '--phase-unit', 'degrees'], folder);
  expect(Math.abs(slope.mean + 45.8)).toBeLessThan(1);
  expect(Math.abs(predictions[1].mean - 188)).toBeLessThan(3);
});

test('saves the figure and the draws', async () => {
  const folder = folderWith(csv('x,y', rows));
  const { stdout } = await tagrange([...FIT, '--chains', '2', '--plot', 'fit.svg', '--draws', 'draws.csv'], folder);
  expect(stdout).toMatch(/Slope: -0\.[78]\d+ rad per unit of x/);
  const svg = readFileSync(join(folder.cwd, 'fit.svg'), 'utf8');
  expect(svg).toMatch(/Wrapped fit.*Polar view.*Wrap number.*Latent curve/s);
  expect(svg).not.toContain('NaN');
  const lines = readFileSync(join(folder.cwd, 'draws.csv'), 'utf8').trim().split('\n');
  expect(lines[0]).toBe('chain,draw,intercept,slope,lengthscale,amplitude,noise,dof,nugget');
  expect(lines.at(-1)).toMatch(/^2,450,/);
});

test.each([
  ['', [], 1, /empty/],
  ['x,y\n', [], 1, /no rows/],
  ['x,y\n1,2\n2,NaN\n3,1\n', [], 1, /line 3: y is "NaN"/],
  ['x,y\n1,2\n2,\n3,1\n', [], 1, /line 3: y is missing/],
  ['a,b,c\n1,2,3\n', [], 1, /names x and y/],
  ['x,y\n1,2\n', ['--method', 'spline'], 2, /Allowed choices/],
  ['x,y\n1,2\n', ['--draws', 'train.csv'], 2, /overwritten/],
  ['x,y\n1,2\n', ['--plot', 'nowhere/fit.svg'], 1, /Cannot write/],
])('%j with %j is refused in a sentence', async (train, flags, code, message) => {
  const outcome = await tagrange([...FIT, ...flags], folderWith(train));
  expect(outcome).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
});
