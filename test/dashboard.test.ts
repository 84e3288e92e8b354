import type { Estimate } from '@tagrange/contract';
import type { Locator } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { lacksChromium, withBrowser } from './support/browser';
import { tagrangeJson } from './support/command';
import { calibrationCsv, publishText, ROOM_CONFIG, room, sendReads, serveWith, sweep } from './support/dock';
import type { Served } from './support/serve';
import { until } from './support/until';

const MARKUP = '<img src=x onerror=alert(1)><u>Cart</u>';
const PLAN = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 6" onload="alert(2)"><path d="M1 1h6v4z"/></svg>';
const CONFIG = {
  ...ROOM_CONFIG,
  room: { ...ROOM_CONFIG.room, floorPlan: 'plan.svg' },
  tags: [
    { epc: '3000AB', name: 'Forklift' },
    { epc: '3000AC', name: MARKUP },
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
const PAGES = {
  tags: 'Forklift',
  'tag?epc=3000AC': 'Steeper means',
  map: 'Forklift',
  'calibrate?reader=dock&antenna=1': 'Average error',
  health: '<u>broken</u>',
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
    await page.getByText('3 rows found').waitFor();
    await page.getByRole('button', { name: 'Feet' }).click();
    await page.getByRole('link', { name: /Forklift.*dock · 1.*ft/ }).waitFor();
    await page.getByRole('button', { name: 'Metres' }).click();
    await page.getByRole('link', { name: /Forklift.*dock · 1/ }).press('Enter');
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

  test('the map draws a tag where it is, and follows it', async () => {
    const page = await open(`${served.httpUrl}/#/map`, { reducedMotion: 'reduce' });
    const map = page.getByLabel('Map of the room');
    const boxOf = async (part: Locator) => (await part.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
    async function errorM([trueX, trueY]: number[]) {
      const [floor, dot] = [
        await boxOf(map.locator('.floor-plan')),
        await boxOf(map.getByLabel('Forklift').locator('.dot').first()),
      ];
      const x = (8 * (dot.x + dot.width / 2 - floor.x)) / floor.width;
      const y = 6 - (6 * (dot.y + dot.height / 2 - floor.y)) / floor.height;
      return Math.hypot(x - trueX, y - trueY);
    }
    expect(await errorM([6, 3])).toBeLessThan(1);
    expect(await map.locator('.antenna').count()).toBe(3);
    await map.getByLabel('Forklift').locator('.dot').first().click();
    expect(await page.getByRole('link', { name: /Forklift.*likely/ }).innerText()).toContain('<u>Bay</u>');
    expect(await map.locator('.region.chosen').getAttribute('d')).toMatch(/^M.*Z$/);

    await sendReads(served, sweep('3000AB', [3, 1.5]));
    await until('the dot to move', async () => (await errorM([3, 1.5])) < 1);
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
