/** Accuracy on the real recordings: `npm run bench -- accuracy [PART...]`. */
import { evaluate } from '@tagrange/ranging';
import { detuningErrors } from './accuracy/detuning';
import { LIES } from './accuracy/lies';
import { flipScans, itemScans, labScans, pathScans } from './accuracy/recordings';
import { report, reportPairs } from './accuracy/report';
import { DAMAGE, lineFitTrialsOf, shiftsM, split, trialsOf } from './accuracy/studies';
import { byThirds, evenlySpaced, looksAt, nearSplit, taughtPairs, unseenPairs } from './accuracy/unseen';

const THIRDS = [0, 1, 2];

async function items(): Promise<void> {
  const scans = await itemScans();
  reportPairs('items, another item', unseenPairs(scans));
  for (const atM of [0.3, 0.6, 0.9]) reportPairs(`items, its kind taught at ${atM} m`, taughtPairs(scans, atM));
  const own = Object.values(scans).map((ofItem) => split(ofItem, (scan) => evenlySpaced(ofItem, 8).includes(scan)));
  report(
    'items, the calibrated tag',
    own.flatMap((one) => trialsOf(one)),
  );
  const louder = own.map((one) => ({ ...one, scored: one.scored.flatMap(LIES['RSSI 6 dB off']) }));
  report(
    'items, the calibrated tag, RSSI 6 dB off',
    louder.flatMap((one) => trialsOf(one)),
  );
  for (const { offset, byShape, byAverage } of detuningErrors(scans)) {
    console.log(
      `items, ${offset} offset: off by ${byShape.toFixed(2)} from the band's shape, ${byAverage.toFixed(2)} without`,
    );
  }
}

async function lab(): Promise<void> {
  const scans = await labScans();
  for (const [method, { trials }] of Object.entries(evaluate(scans, {})))
    report(`lab, one left out: ${method}`, trials);
  const heldOut = byThirds(scans);
  report(
    'lab, two thirds: tagrange',
    heldOut((scan) => [scan]),
  );
  report(
    'lab, two thirds: lineFit',
    THIRDS.map((third) => split(scans, (_, i) => i % 3 !== third)).flatMap(lineFitTrialsOf),
  );
  report(
    'lab, two thirds, as another tag',
    heldOut((scan) => [{ ...scan, epc: 'FF' }]),
  );
  report('lab, five near distances', trialsOf(nearSplit(scans)));
  report(
    'lab, one distance',
    scans.flatMap((only) => trialsOf(split(scans, (scan) => scan === only))),
  );
}

async function looks(): Promise<void> {
  const heldOut = byThirds(await labScans());
  for (const seconds of [1, 2, 3, 5, 10]) {
    report(
      `lab, looks of ${seconds} s`,
      heldOut((scan) => looksAt(scan, seconds)),
    );
  }
}

async function faults(): Promise<void> {
  const scans = await labScans();
  const heldOut = byThirds(scans);
  for (const [name, lie] of Object.entries(LIES)) report(`lab, ${name}`, heldOut(lie));
  for (const damage of Object.keys(DAMAGE) as (keyof typeof DAMAGE)[]) {
    const shifts = shiftsM(scans, damage, 20);
    const over = shifts.filter((shiftM) => shiftM >= 0.25).length;
    console.log(
      `lab, ${damage}: moves at most ${Math.max(...shifts).toFixed(2)} m; ${over} of ${shifts.length} by 0.25 m or more`,
    );
  }
}

async function path(): Promise<void> {
  const scans = await pathScans();
  for (const third of THIRDS) {
    const everyThird = split(scans, (_, i) => i % 3 === third);
    report(`path, every third from ${third + 1}: fixedPath`, trialsOf(everyThird, { fixedPath: true }));
    report(`path, every third from ${third + 1}: tagrange`, trialsOf(everyThird));
    report(`path, every third from ${third + 1}: lineFit`, lineFitTrialsOf(everyThird));
  }
}

async function flips(): Promise<void> {
  const scans = await flipScans();
  for (const distanceM of [0.5, 1, 1.5]) {
    const trials = trialsOf(split(scans, (scan) => scan.distanceM !== distanceM));
    const found = trials.map(
      (trial) => `${trial.distanceM?.toFixed(2)} (${trial.intervalM?.map((end) => end.toFixed(1)).join(' to ')})`,
    );
    console.log(`flips, ${distanceM} m left out: ${found.join(', ')}`);
  }
}

const PARTS: Record<string, () => Promise<void>> = { items, lab, looks, faults, path, flips };
const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (asked.every((name) => Object.hasOwn(PARTS, name))) {
  for (const name of asked) await PARTS[name]();
} else {
  console.error(`Usage: npm run bench -- accuracy [PART...], where PART is one of: ${Object.keys(PARTS).join(', ')}`);
  process.exitCode = 2;
}
