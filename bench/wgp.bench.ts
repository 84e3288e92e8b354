/** The model's speed, memory and growth with size: `npm run bench -- wgp`. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type AngularData, fitHierarchical, fitWrapped, type Group } from '@tagrange/model';
import { Basis } from '../packages/model/src/latent/basis';
import { Regression } from '../packages/model/src/latent/regression';
import { Sums } from '../packages/model/src/latent/sums';
import { type Case, denseFit } from '../packages/model/test/support/dense';
import { bin, scratch } from '../test/support/command';
import { labGroups } from './model/lab';
import { logExample } from './model/simulate';

function timed<Value>(work: () => Value): { value: Value; seconds: number; text: string } {
  const [wall, cpu] = [performance.now(), process.cpuUsage()];
  const value = work();
  const seconds = (performance.now() - wall) / 1000;
  return {
    value,
    seconds,
    text: `${seconds.toFixed(2)} s (${(process.cpuUsage(cpu).user / 1e6).toFixed(2)} s of CPU)`,
  };
}

function hierarchical(groups: Group[]): void {
  const { value, text } = timed(() => fitHierarchical(groups));
  const peakMb = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(`Lab data, ${groups.length} scans: ${text}, R-hat ${value.rhat.toFixed(3)}, peak ${peakMb} MB`);
  for (const copies of [1, 10]) {
    const many = Array.from({ length: copies }, () => groups).flat();
    console.log(
      `  ${many.length} scans, 500 iterations: ${timed(() => fitHierarchical(many, { iterations: 500 })).text}`,
    );
  }
}

function wholeProcess(count: number, runs: number): void {
  const folder = scratch();
  const { x, y, testX } = logExample(count, false, 1);
  writeFileSync(join(folder, 'train.csv'), ['x,y', ...x.map((input, i) => [input, y[i]])].join('\n'));
  writeFileSync(join(folder, 'x.csv'), ['x', ...testX].join('\n'));
  const args = [bin, 'wgp', 'train.csv', '--predict', 'x.csv', '--json'];
  const all = Array.from({ length: runs }, () => timed(() => execFileSync(process.execPath, args, { cwd: folder })));
  const { value, seconds } = all.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
  const rate = Math.round(JSON.parse(value.toString()).slope.ess / seconds);
  console.log(
    `tagrange wgp, n = ${count}, median of ${runs}: ${seconds.toFixed(2)} s, ${rate} effective slope draws a second`,
  );
}

function growth(): void {
  const replicated = (times: number): AngularData => {
    const sets = Array.from({ length: times }, (_, seed) => logExample(50, false, seed));
    // Each set's noise, about the curve at the first set's inputs.
    const y = sets.flatMap(({ x, y }) => y.map((angle, i) => angle + 15 * Math.log((1 + sets[0].x[i]) / (1 + x[i]))));
    return { x: sets.flatMap(() => sets[0].x), y };
  };
  for (const count of [100, 1000, 2000]) {
    console.log(`fitWrapped, ${count} distinct inputs: ${timed(() => fitWrapped(logExample(count, false, 1))).text}`);
  }
  for (const times of [10, 100]) {
    console.log(`fitWrapped, ${50 * times} reads of 50 inputs: ${timed(() => fitWrapped(replicated(times))).text}`);
  }
}

/** A sweep weighs two to three proposals in this way. */
function besideDense(count: number): void {
  const { x, unwrapped } = logExample(count, false, 1);
  const inputs = Float64Array.from(x, (input) => input / 2.5);
  const slopePrior = { mean: 0, sd: 100 };
  const given: Case = {
    inputs,
    precisions: inputs.map(() => 4),
    values: Float64Array.from(unwrapped),
    lengthscale: 0.4,
    amplitude: 3,
    slopePrior,
  };
  const basis = new Basis(inputs, given.lengthscale);
  const regression = new Regression(new Sums(count));
  const banded = (): number => {
    regression.sums.load(basis, given.precisions, given.values);
    regression.factor(given.amplitude);
    return regression.logEvidence(slopePrior);
  };
  const dense = (): number => denseFit(given).logEvidence;
  const [bandedUs, denseUs] = [banded, dense].map((work) => {
    const end = performance.now() + 1000;
    let calls = 0;
    for (; performance.now() < end; calls++) work();
    return (performance.now() - end + 1000) / (calls / 1000);
  });
  const evidence = `log evidence ${banded().toFixed(3)} and ${dense().toFixed(3)}`;
  console.log(
    `One proposal, n = ${count}: ${bandedUs.toFixed(1)} µs, and ${denseUs.toFixed(0)} µs in ml-matrix (${evidence})`,
  );
}

// First, while the peak memory is its own.
const groups = await labGroups();
if (groups.length > 0) hierarchical(groups);
wholeProcess(100, 7);
wholeProcess(2000, 1);
growth();
besideDense(100);
besideDense(500);
