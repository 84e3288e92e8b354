/** The dashboard's list and map of 5,000 made-up tags in headless Chromium: loading, scrolling, searching and zooming. */
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { findProgram } from '../test/support/needs';
import { configured, serve } from '../test/support/serve';
import { namedTags } from './service/named-tags';
import { percentile } from './service/usage';

const TAGS = Number(process.argv[2] ?? 5000);
const FRAMES = 300;

/** Each runs in the page, once a frame. */
const SCROLL = `document.querySelector('.scroller').scrollBy(0, 112)`;
const ZOOM = `document.querySelector('.layers').dispatchEvent(
  new WheelEvent('wheel', { deltaY: frame % 150 < 75 ? -30 : 30, clientX: 450, clientY: 400, bubbles: true, view: window }))`;

const cwd = configured('staleAfterS: 3600');
const { site } = await namedTags(join(cwd, 'tagrange.db'), TAGS);
const report = (): Promise<void> => site.scheduling.reportPresence('bench', null);
await report();
const presence = setInterval(report, 2000);
const served = await serve(['--role', 'api'], { cwd });
const browser = await chromium.launch({ executablePath: findProgram('chromium'), args: ['--disable-gpu'] });
const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
const devtools = await page.context().newCDPSession(page);
await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });

async function timeMs(work: () => Promise<unknown>): Promise<number> {
  const startMs = performance.now();
  await work();
  return Math.round(performance.now() - startMs);
}

async function busyMs(): Promise<number> {
  const { metrics } = await devtools.send('Performance.getMetrics');
  return 1000 * Number(metrics.find(({ name }) => name === 'TaskDuration')?.value);
}

async function frames(step: string): Promise<Record<string, number>> {
  const beforeMs = await busyMs();
  const framesMs = await page.evaluate<number[]>(`(async () => {
    const timesMs = [];
    for (let frame = 0; frame <= ${FRAMES}; frame++) {
      timesMs.push(await new Promise(requestAnimationFrame));
      ${step};
    }
    return timesMs.slice(1).map((timeMs, frame) => timeMs - timesMs[frame]);
  })()`);
  return {
    'median frame (ms)': Math.round(percentile(framesMs, 0.5)),
    '95th percentile frame (ms)': Math.round(percentile(framesMs, 0.95)),
    'page’s CPU a frame (ms)': Number((((await busyMs()) - beforeMs) / FRAMES).toFixed(1)),
  };
}

const listMs = await timeMs(() => page.goto(served.httpUrl).then(() => page.getByText('Box 0').waitFor()));
const scrolling = await frames(SCROLL);
const searchMs = await timeMs(async () => {
  await page.getByLabel('Search tags').fill(`box ${TAGS - 1}`);
  await page.getByText(/^\d tags? found/).waitFor();
});
const mapMs = await timeMs(() => page.goto(`${served.httpUrl}/#/map`).then(() => page.locator('canvas').waitFor()));
const zooming = await frames(ZOOM);
console.table({ 'first rows (ms)': listMs, 'search (ms)': searchMs, 'first map (ms)': mapMs });
console.table({ 'scrolling the list': scrolling, 'zooming the map': zooming });
await browser.close();
await served.stop();
clearInterval(presence);
await site.close();
