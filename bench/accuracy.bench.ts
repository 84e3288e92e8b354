/** Accuracy on the real recordings. */
import { evaluate } from '@tagrange/ranging';
import { flipScans, labScans, pathScans } from './accuracy/recordings';
import { report } from './accuracy/report';
import { DAMAGE, lineFitTrialsOf, shiftsM, split, trialsOf } from './accuracy/studies';

const THIRDS = [0, 1, 2];

const lab = await labScans();
for (const [method, { trials }] of Object.entries(evaluate(lab, {}))) report(`lab, one left out: ${method}`, trials);
const twoThirds = THIRDS.map((third) => split(lab, (_, i) => i % 3 !== third));
report(
  'lab, two thirds: tagrange',
  twoThirds.flatMap((one) => trialsOf(one)),
);
report('lab, two thirds: lineFit', twoThirds.flatMap(lineFitTrialsOf));
report(
  'lab, one distance: tagrange',
  lab.flatMap((only) => trialsOf(split(lab, (scan) => scan === only))),
);
const renamed = twoThirds.map((one) => ({ ...one, scored: one.scored.map((scan) => ({ ...scan, epc: 'FF' })) }));
report(
  'lab, two thirds, as another tag',
  renamed.flatMap((one) => trialsOf(one)),
);

for (const damage of Object.keys(DAMAGE) as (keyof typeof DAMAGE)[]) {
  const shifts = shiftsM(lab, damage, 20);
  const over = shifts.filter((shiftM) => shiftM >= 0.25).length;
  console.log(
    `lab, ${damage}: moves at most ${Math.max(...shifts).toFixed(2)} m; ${over} of ${shifts.length} by 0.25 m or more`,
  );
}

const path = await pathScans();
for (const third of THIRDS) {
  const everyThird = split(path, (_, i) => i % 3 === third);
  report(`path, every third from ${third + 1}: fixedPath`, trialsOf(everyThird, { fixedPath: true }));
  report(`path, every third from ${third + 1}: tagrange`, trialsOf(everyThird));
  report(`path, every third from ${third + 1}: lineFit`, lineFitTrialsOf(everyThird));
}

const flips = await flipScans();
for (const distanceM of [0.5, 1, 1.5]) {
  const trials = trialsOf(split(flips, (scan) => scan.distanceM !== distanceM));
  const found = trials.map(
    (trial) => `${trial.distanceM?.toFixed(2)} (${trial.intervalM?.map((end) => end.toFixed(1)).join(' to ')})`,
  );
  console.log(`flips, ${distanceM} m left out: ${found.join(', ')}`);
}
