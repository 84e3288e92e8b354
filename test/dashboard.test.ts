import type { Estimate, Place, TagSummary } from '@tagrange/contract';
import { toPlainJson } from '@tagrange/readers';
import { simulateSite } from '@tagrange/simulator';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { floorOf, lacksChromium, withBrowser } from './support/browser';
import { tagrangeJson } from './support/command';
import { calibrationCsv, publishText, ROOM_CONFIG, room, sendReads, serveWith, sweep } from './support/dock';
import type { Served } from './support/serve';
import { until } from './support/until';

const MARKUP = '<img src=x onerror=alert(1)><u>Cart</u>';
const PLAN =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 6" onload="this.classList.add(1);alert(2)"><path d="M1 1h6v4z"/></svg>';
const CONFIG = {
  ...ROOM_CONFIG,
  room: { ...ROOM_CONFIG.room, floorPlan: 'plan.svg' },
  tags: [
    { epc: '3000AB', name: 'Forklift' },
    { epc: '3000AC', name: MARKUP },
  ],
  gates: [
    {
      name: 'Door',
      lineM: [
        [4, 0],
        [4, 4],
      ],
    },
  ],
  kinds: [
    { name: 'Crate', epcPrefixes: ['CA1'] },
    { name: 'Drum', epcPrefixes: ['D0D'] },
  ],
  zones: [
    {
      name: '<u>Bay</u>',
      polygonM: [
        [4, 0],
        [8, 0],
        [8, 6],
        [4, 6],
      ],
    },
  ],
};
const briskRoom = simulateSite({ ...room.options, readsPerS: 40 });
const PAGES = {
  tags: 'Forklift',
  'tag?epc=3000AC': 'Steeper means',
  map: 'Forklift',
  'calibrate?reader=dock&antenna=1': 'Average error',
  health: '<u>broken</u>',
  'setup?step=reader': 'Connect a reader',
  'setup?step=antennas': 'Place the antennas',
  'setup?step=areas': 'Draw a zone',
  'setup?step=calibration': 'Add a spot',
};

describe.skipIf(lacksChromium())('the dashboard of a calibrated room', () => {
  const open = withBrowser();
  let served: Served;
  beforeAll(async () => {
    served = await serveWith(CONFIG, { 'plan.svg': PLAN });
    await tagrangeJson(['import', calibrationCsv()], { cwd: served.cwd });
    await fetch(new URL('/api/refits', served.httpUrl), { method: 'POST' });
    const strange = room
      .scan({ epc: '3000AC', distanceM: 2 })
      .map((read) => ({ ...read, reader: '<u>a/b</u>?&#', phaseRad: null }));
    await sendReads(served, [
      ...sweep('3000AB', [2, 2], 400),
      ...sweep('3000AB', [6, 3], 200),
      ...sweep('3000AC', [2, 3]),
      ...strange,
    ]);
    await publishText(served, 'tagrange/reads/dock', '<u>broken</u>');
    await until('the fits', async () => (await served.status()).pendingFits === 0);
  });
  afterAll(() => served.stop());

  test('a tag’s page shows its distance and four plots, in metres or feet', async () => {
    const [{ distanceM }] = await served.get<Estimate[]>('/api/tags/3000AB');
    const page = await open(served.httpUrl);
    await page.getByLabel('Search tags').fill('fork');
    await page.getByText('1 tag found').waitFor();
    await page.getByRole('button', { name: 'Feet' }).click();
    await page.getByRole('link', { name: /Forklift.*ft/ }).waitFor();
    await page.getByRole('button', { name: 'Metres' }).click();
    await page.getByRole('link', { name: /Forklift.*Bay/ }).press('Enter');
    await page.getByRole('heading', { name: 'Forklift' }).waitFor();
    const reading = page.getByRole('button', { name: /dock · 1/, pressed: true }).locator('.value');
    expect(Number.parseFloat(await reading.innerText())).toBeCloseTo(Number(distanceM), 1);
    for (const name of ['Phase against frequency', 'Probability of each distance', 'Distance over time, 2 scans']) {
      const plot = page.getByRole('img', { name });
      expect(await plot.locator('.fit').first().getAttribute('d')).toMatch(/^M[-\d]/);
      expect(await plot.locator('.band').count()).toBeGreaterThan(0);
    }
    expect(
      (await page.getByRole('img', { name: 'Signal strength' }).locator('.dots').getAttribute('d'))?.split('M').length,
    ).toBeGreaterThan(50);

    await page.getByRole('button', { name: 'Feet' }).click();
    await page.reload();
    expect(await reading.innerText()).toMatch(/ft$/);
    expect(Number.parseFloat(await reading.innerText())).toBeCloseTo(Number(distanceM) / 0.3048, 0);
  });

  test('a tag with no phase says what to turn on', async () => {
    const page = await open(`${served.httpUrl}/#/tag?epc=3000AC`);
    await page.getByRole('button', { name: '<u>a/b</u>?&#' }).click();
    await page.getByText('The reader sent no phase').waitFor();
    const { reason } =
      (await served.get<Estimate[]>('/api/tags/3000AC')).find(({ status }) => status === 'no-phase') ?? {};
    expect(await page.getByRole('status').innerText()).toBe(reason);
  });

  test('the list counts tags by zone, narrows to one, and sorts', async () => {
    const page = await open(served.httpUrl);
    const rows = page.getByRole('list', { name: 'Tags', exact: true }).getByRole('link');
    await page.getByRole('link', { name: '<u>Bay</u> 1', exact: true }).click();
    await until('one row', async () => (await rows.allInnerTexts()).join().match(/^Forklift[^,]*,[^,]*$/));
    await page.getByRole('link', { name: /^All \d/ }).click();
    await rows.filter({ hasText: MARKUP }).waitFor();
    const named = async () => (await rows.locator('strong').allInnerTexts()).join();
    expect(await named()).toBe(`${MARKUP},Forklift`);
    await page.getByRole('button', { name: 'Sort by tag' }).click();
    await until('the other order', async () => (await named()) === `Forklift,${MARKUP}`);
  });

  async function openMap() {
    const page = await open(`${served.httpUrl}/#/map`, { reducedMotion: 'reduce', hasTouch: true });
    const floor = floorOf(page, ROOM_CONFIG.room.boundsM);
    const [homePxPerM, middle] = [await floor.pxPerM(), await floor.pixelOf([4, 3])];
    const zoomedTo = (factor: number) =>
      until(`a zoom of ${factor}`, async () => Math.abs((await floor.pxPerM()) / homePxPerM - factor) < 0.02);
    return { page, floor, middle, zoomedTo };
  }

  test('the map pans and zooms by mouse and keyboard', async () => {
    const { page, floor, middle, zoomedTo } = await openMap();
    await floor.drag([4, 3], [5, 3]);
    expect((await floor.pixelOf([3, 3]))[0]).toBeCloseTo(middle[0], -1);
    await page.mouse.wheel(0, -500);
    await zoomedTo(2);
    await page.getByLabel('Map of the room').press('0');
    await zoomedTo(1);
  });

  // This needs a page of its own, because d3-zoom drops a pinch that begins within 150 ms of a turn of the wheel.
  test('the map zooms by touch', async () => {
    const { page, middle, zoomedTo } = await openMap();
    const touch = await page.context().newCDPSession(page);
    const fingers = (apartPx: number) => [-1, 1].map((side) => ({ x: middle[0] + side * apartPx, y: middle[1] }));
    await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: fingers(40) });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: fingers(120) });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await zoomedTo(3);
  });

  test('a tag’s page says whether its kind was taught, and when a distance is extrapolated', async () => {
    await sendReads(served, [...sweep('CA12', [7.5, 5.5]), ...sweep('D0D1', [3, 2])]);
    const page = await open(`${served.httpUrl}/#/tag?epc=CA12`);
    await page.getByText('Another tag of the kind “Crate” has been measured').waitFor();
    await page.getByRole('button', { name: /dock · 1 Extrapolated/ }).waitFor();
    await page.goto(`${served.httpUrl}/#/tag?epc=D0D1`);
    await page.getByText('No tag of the kind “Drum” has been measured').waitFor();
    await page.getByRole('button', { name: /dock · 1 OK/ }).waitFor();
  });

  test('a search leaves only what it finds on the map', async () => {
    const { positionM } = await served.get<TagSummary>('/api/tags/Forklift/summary');
    const page = await open(`${served.httpUrl}/#/map`);
    const floor = floorOf(page, ROOM_CONFIG.room.boundsM);
    const isDrawn = async () => {
      await page.mouse.move(0, 0);
      await page.mouse.move(...(await floor.pixelOf(positionM)));
      return (await page.getByLabel('Map of the room').evaluate(({ style }) => style.cursor)) === 'pointer';
    };
    await until('the forklift', isDrawn);
    await page.getByLabel('Search tags').fill('cart');
    await until('it to go', async () => !(await isDrawn()));
    await page.getByLabel('Search tags').fill('fork');
    await until('it to come back', isDrawn);
  });

  test('a floor plan runs no script, even when it is opened by itself', async () => {
    const page = await open(served.httpUrl);
    await page.goto(`${served.httpUrl}/api/floor-plan`);
    expect(await page.locator('svg').getAttribute('onload')).toContain('alert(2)');
    expect(await page.locator('svg').getAttribute('class')).toBeNull();
  });

  test.each([
    ['map', 'Forklift'],
    ['tag?epc=3000AB', 'Steeper means'],
    ['health', 'Refits'],
    ['setup?step=names', 'Hold the tag'],
  ])('%s asks for nothing while nothing changes', async (path, landmark) => {
    const page = await open(`${served.httpUrl}/#/${path}`);
    await page.clock.install();
    await page.reload();
    await page.getByText(landmark).first().waitFor();
    const asked: string[] = [];
    page.on('request', (request) => asked.push(request.url()));
    await until('a quiet half minute', async () => {
      asked.length = 0;
      for (let step = 0; step < 6; step++) await page.clock.runFor(5000);
      return asked.length === 0;
    });
  });

  test('what the config file sets shows as set there', async () => {
    const page = await open(`${served.httpUrl}/#/setup?step=antennas`);
    await page.getByRole('button', { name: /dock · 1/ }).click();
    await page.getByText('Set in the config file').waitFor();
    expect(await page.getByRole('textbox', { name: 'x', exact: true }).isDisabled()).toBe(true);
    await page.getByLabel('Name', { exact: true }).fill('By the door');
    await page.keyboard.press('Enter');
    await page.getByLabel('Map of the room').getByText('By the door', { exact: true }).waitFor();
    await page.getByLabel('Name', { exact: true }).fill('');
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: /dock · 1/ }).waitFor();
  });

  test('the map draws a tag where it is, and follows it', async () => {
    const page = await open(`${served.httpUrl}/#/map`, { reducedMotion: 'reduce' });
    const map = page.getByLabel('Map of the room');
    const floor = floorOf(page, ROOM_CONFIG.room.boundsM);
    const errorM = (placeM: Place) => floor.gapM(map.locator('.pin .dot'), placeM);
    await page.getByRole('link', { name: /Forklift <u>Bay<\/u>/ }).waitFor();
    expect(await map.locator('.antenna').count()).toBe(3);
    expect(await map.locator('.region').count()).toBe(0);
    await floor.click((await served.get<TagSummary>('/api/tags/3000AB/summary')).positionM);
    expect(await page.getByRole('region', { name: 'Forklift' }).innerText()).toContain('<u>Bay</u>');
    expect(await errorM([6, 3])).toBeLessThan(1);
    expect(await map.locator('.region.chosen').getAttribute('d')).toMatch(/^M.*Z$/);

    await sendReads(served, sweep('3000AB', [3, 1.5]));
    await until('the dot to move', async () => (await errorM([3, 1.5])) < 1);

    await page.getByRole('button', { name: 'Trail' }).click();
    await page.getByRole('slider', { name: 'Time' }).press('Home');
    await until('the dot to go back', async () => (await errorM([2, 2])) < 1.5);
    expect(await map.locator('.pin text').textContent()).toMatch(/^\d\d:\d\d:\d\d$/);
  });

  test('a tag that is carried through a gate shows on the map, and its page leads with its track', async () => {
    const page = await open(`${served.httpUrl}/#/map`);
    await page.locator('.gate', { hasText: 'Door' }).waitFor();
    const startMs = Date.now();
    let sentS = 0;
    // It rests for one sweep, and then goes to and fro across the gate at half a metre a second.
    const placeAt = (timeS: number): Place => [6 - Math.abs(4 - ((Math.max(0, timeS) / 2) % 8)), 2];
    await sendReads(served, sweep('F00D', placeAt(0)));
    const carrying = setInterval(() => {
      const [fromS, toS] = [sentS, (Date.now() - startMs) / 1000];
      sentS = toS;
      const span = { startUs: 1000 * Math.round(startMs + 1000 * fromS), durationS: toS - fromS };
      const path = (elapsedS: number) => placeAt(fromS + elapsedS);
      const reads = [1, 2, 3].flatMap((antenna) => briskRoom.scan({ epc: 'F00D', antenna, path, ...span }));
      const body = reads.map(toPlainJson).join('\n');
      fetch(new URL('/api/reads/dock', served.httpUrl), { method: 'POST', body }).catch(() => {});
    }, 500);
    onTestFinished(() => clearInterval(carrying));
    await page.locator('.trail.comet[d*=L]').waitFor({ state: 'attached' });
    await page.getByText('F00D crossed Door').first().waitFor();

    await page.goto(`${served.httpUrl}/#/tag?epc=F00D`);
    await page.locator('.plots > :first-child').getByRole('img', { name: 'through the last minute' }).waitFor();
    await page
      .getByText(/m\/s (away|closer)/)
      .first()
      .waitFor();
  });

  test.each(Object.entries(PAGES))('on %s, markup stays text and all fits a phone', async (path, landmark) => {
    const page = await open(`${served.httpUrl}/#/${path}`, { viewport: { width: 340, height: 700 }, hasTouch: true });
    await page.getByText(landmark).filter({ visible: true }).first().waitFor();
    await page.getByRole('main').filter({ hasText: '<u>' }).waitFor();
    expect(await page.locator('main img, main u').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  });

  test('the theme follows the system until it is switched', async () => {
    const page = await open(served.httpUrl, { colorScheme: 'dark' });
    const lightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await lightness()).toBeLessThan(50);
    await page.getByRole('button', { name: 'Use the light theme' }).click();
    await page.reload();
    expect(await lightness()).toBeGreaterThan(200);
  });
});
