import { readFileSync } from 'node:fs';
import type { LayoutState, Place, Spot, TagSummary } from '@tagrange/contract';
import { CLUTTER, simulateSite, startLlrpReader } from '@tagrange/simulator';
import { afterEach, describe, expect, onTestFailed, onTestFinished, test } from 'vitest';
import { floorOf, lacksChromium, withBrowser } from './support/browser';
import { killChildren } from './support/children';
import { serve } from './support/serve';
import { until } from './support/until';

const BOUNDS_M: [Place, Place] = [
  [0, 0],
  [8, 6],
];
const ANTENNAS_M: Place[] = [
  [0.3, 0.3],
  [7.7, 0.3],
  [7.7, 5.7],
  [0.3, 5.7],
];
const PLAN = `<svg xmlns="http://www.w3.org/2000/svg" width="800" height="600" fill="none" stroke="#333">
  <path d="M300 598H2V2H798V598H420" stroke-width="8"/><path d="M560 40h200v120H560z"/></svg>`;
/** A refit gives way to all else that the machine is doing. */
const REFIT = { timeout: 240_000 };
const TOOLBOX = 'E2000000000000000000B0C5';

function file(name: string, mimeType: string, text: string) {
  return { name, mimeType, buffer: Buffer.from(text) };
}

describe.skipIf(lacksChromium())('a first site', () => {
  afterEach(killChildren);
  const open = withBrowser();

  test('goes from an empty database to a named tag in a drawn zone, through the page alone', async () => {
    const antennas = ANTENNAS_M.map((positionM, index) => ({ port: index + 1, positionM }));
    const site = simulateSite({
      seed: 3,
      antennas,
      boundsM: BOUNDS_M,
      clutter: CLUTTER.mild / 2,
      readsPerS: 10,
      tagSpread: 0.3,
    });
    const reader = await startLlrpReader({ site });
    onTestFinished(reader.stop);
    for (let index = 0; index < 12; index++) {
      reader.place(`E20000000000000000000A${10 + index}`, [1.3 + 1.8 * (index % 4), 1.3 + 1.7 * (index % 3)]);
    }
    const served = await serve();
    onTestFailed(() => console.error(served.output()));
    const page = await open(served.httpUrl);
    const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
    const next = (step: string) => page.getByRole('link', { name: `Next: ${step}` }).click();
    const settings = async () => (await served.get<LayoutState>('/api/layout/settings')).settings;
    const floor = floorOf(page, BOUNDS_M);

    // The reader, after a slip in its address.
    await page.getByLabel('Address').fill('no such:address');
    await button('Connect').click();
    await page.getByRole('alert').getByText('must be a host').waitFor();
    await page.getByLabel('Address').fill(reader.address);
    await page.getByLabel('Name').fill('store');
    await button('Connect').click();
    await page.getByText('from 4 antennas').waitFor();

    // The floor plan, scaled by a length of 6 m.
    await next('Floor plan');
    await page.getByLabel('Upload a floor plan').setInputFiles(file('plan.png', 'image/png', 'not a picture'));
    await page.getByRole('alert').getByText('not a picture').waitFor();
    await page.getByLabel('Upload a floor plan').setInputFiles(file('plan.svg', 'image/svg+xml', PLAN));
    await page.getByRole('heading', { name: 'Scale the plan' }).waitFor();
    await floor.click([1, 1]);
    await floor.click([7, 1]);
    await page.getByLabel('Length between the two points').fill('6');
    await button('Set the scale').click();
    await page.getByRole('heading', { name: 'Walls' }).waitFor();
    expect((await settings()).room.boundsM?.flat()).toEqual([0, 0, expect.closeTo(8, 1), expect.closeTo(6, 1)]);

    // The antennas. The last is put in the wrong place, dragged to the right one, and aimed.
    await next('Antennas');
    for (const [index, placeM] of ANTENNAS_M.with(3, [2, 4]).entries()) {
      await page.getByText(`Click where store · ${index + 1} hangs`).waitFor();
      await floor.click(placeM);
    }
    await page.getByText('Drag the antenna').waitFor();
    await floor.drag([2, 4], ANTENNAS_M[3]);
    await page.locator('.handle', { hasText: 'Aim' }).hover();
    await floor.drag(undefined, [2.3, 3.7]);
    await until('the antennas to be stored', async () => {
      const stored = (await settings()).readers[0].antennas.toSorted((a, b) => a.port - b.port);
      expect(stored.map(({ positionM }) => positionM)).toEqual(
        ANTENNAS_M.map((placeM) => placeM.map((lengthM) => expect.closeTo(lengthM, 1))),
      );
      return Math.abs(Number(stored[3].directionDeg) - 315) <= 1;
    });

    // A zone and a gate.
    await next('Zones');
    await button('Draw a zone').click();
    await floor.click([4.2, 2.2]);
    await floor.click([7.9, 5.2]);
    await page.getByLabel('Name of the zone').fill('Workbench');
    await button('Save').click();
    await button('Draw a gate').click();
    await floor.click([3, 0.2]);
    await floor.click([4.2, 0.2]);
    await page.getByLabel('Name of the gate').fill('Door');
    await button('Save').click();
    await button(/^Door/).waitFor();

    // The room calibrates itself, and a spot sharpens it.
    await next('Calibration');
    await button('Calibrate now').click();
    await page.getByText(/Calibrated just now from \d+ unmeasured tags/).waitFor(REFIT);
    reader.place(TOOLBOX, [0.5, 0.5]);
    await button('Add a spot').click();
    const loudest = page.getByRole('list', { name: 'Tags to pick from' }).getByRole('listitem').first();
    await loudest.getByRole('button', { name: TOOLBOX }).click();
    await floor.click([3, 3]);
    reader.place(TOOLBOX, [3, 3]);
    await button('Start recording').click();
    await page.getByText(/Calibrated just now from 1 spot/).waitFor(REFIT);
    expect(await served.get<Spot[]>('/api/spots')).toMatchObject([
      { epc: TOOLBOX, placeM: [expect.closeTo(3, 1), expect.closeTo(3, 1)] },
    ]);

    // Names: one tag held to an antenna, and others from a file.
    await next('Names');
    reader.place(TOOLBOX, [7.5, 0.5]);
    await loudest.getByRole('button', { name: TOOLBOX }).click();
    reader.place(TOOLBOX, [6, 3.7]);
    await page.getByLabel('Name', { exact: true }).fill('Toolbox');
    await button('Save the name').click();
    await page
      .getByLabel('Import names')
      .setInputFiles(file('names.csv', 'text/csv', 'epc,name\nE20000000000000000000A10,Ladder\nxyz,Nothing\n'));
    await page.getByText('Named 1 tag, and skipped 1 line').waitFor();
    const [download] = await Promise.all([page.waitForEvent('download'), button('Export as YAML').click()]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/Workbench.*Toolbox|Toolbox.*Workbench/s);

    // Where is the toolbox?
    await page.getByRole('link', { name: 'Open the map' }).click();
    await page.getByLabel('Search tags').fill('toolbox');
    await page.getByRole('link', { name: /^Toolbox Workbench/ }).click();
    await until('the pin', async () => (await floor.gapM(page.locator('.pin .dot'), [6, 3.7])) < 1);
    expect(await served.get<TagSummary>('/api/tags/Toolbox/summary')).toMatchObject({
      epc: TOOLBOX,
      zone: 'Workbench',
    });

    // An antenna falls silent, and then the reader. The tag stays where it was.
    reader.unplug(2);
    await page.locator('.antenna.silent', { hasText: 'store · 2' }).waitFor();
    await reader.stop();
    await page.getByText('Reader store is down').waitFor();
    await page.getByRole('link', { name: /^Toolbox Workbench/ }).waitFor();
    await page.getByRole('link', { name: 'See why' }).click();
    await page.getByRole('row', { name: /store Down/ }).waitFor();
  }, 800_000);
});
