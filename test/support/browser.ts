import type { Place } from '@tagrange/contract';
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { findProgram, lacks } from './needs';

const executablePath = findProgram('chromium') ?? findProgram('chromium-browser');

export function lacksChromium(): boolean {
  return lacks('Chromium on PATH', executablePath);
}

/**
 * For use in a `describe`. Returns a function that opens a page.
 * A test fails if its page throws, breaks the content security policy, opens a dialog or asks another host for anything.
 */
export function withBrowser(): (url: string, options?: BrowserContextOptions) => Promise<Page> {
  let browser: Browser;
  const faults: string[] = [];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  });
  afterAll(() => browser?.close());
  afterEach(async ({ task }) => {
    // A wait that times out does not say what the page showed instead.
    for (const page of task.result?.state === 'fail' ? browser.contexts().flatMap((each) => each.pages()) : [])
      console.error(`${page.url()} showed:\n${await page.locator('body').innerText()}`);
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  return async (url, options) => {
    const page = await (await browser.newContext(options)).newPage();
    page.setDefaultTimeout(90_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`));
    page.on('console', (message) => /Content Security Policy|NaN/.test(message.text()) && faults.push(message.text()));
    page.on('request', (request) => request.url().startsWith(new URL(url).origin) || faults.push(request.url()));
    await page.goto(url);
    return page;
  };
}

/** Works a map in metres. `boundsM` says what its floor plan spans. */
export function floorOf(page: Page, [lowM, highM]: [Place, Place]) {
  const boxOf = async (part: Locator) => (await part.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
  const plan = () => boxOf(page.getByLabel('Map of the room').locator('.floor-plan'));
  const pxPerM = async () => (await plan()).width / (highM[0] - lowM[0]);
  async function pixelOf([xM, yM]: Place): Promise<[number, number]> {
    const { x, y, width, height } = await plan();
    return [x + (width * (xM - lowM[0])) / (highM[0] - lowM[0]), y + (height * (highM[1] - yM)) / (highM[1] - lowM[1])];
  }
  return {
    pxPerM,
    pixelOf,
    click: async (placeM: Place) => page.mouse.click(...(await pixelOf(placeM))),
    /** Without `fromM`, from where the mouse is. */
    async drag(fromM: Place | undefined, toM: Place) {
      const to = await pixelOf(toM);
      if (fromM) await page.mouse.move(...(await pixelOf(fromM)));
      await page.mouse.down();
      await page.mouse.move(...to, { steps: 4 });
      await page.mouse.up();
    },
    /** How far the middle of a mark is from a place. */
    async gapM(mark: Locator, placeM: Place) {
      const [{ x, y, width, height }, [wantedX, wantedY]] = [await boxOf(mark.first()), await pixelOf(placeM)];
      return Math.hypot(x + width / 2 - wantedX, y + height / 2 - wantedY) / (await pxPerM());
    },
  };
}
