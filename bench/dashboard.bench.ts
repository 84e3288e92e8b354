/** The dashboard's list of 5,000 simulated tags in headless Chromium: loading, scrolling and searching. */
import { chromium } from 'playwright-core';
import { manyTags, sendReads, serveWith } from '../test/support/dock';
import { findProgram } from '../test/support/needs';
import { until } from '../test/support/until';
import { percentile } from './service/usage';

const TAGS = 5000;

/** Runs in the page. Scrolls two rows a frame for 600 frames, and returns each frame's length in ms. */
const SCROLL = `(async () => {
  const timesMs = [];
  for (let frame = 0; frame <= 600; frame++) {
    timesMs.push(await new Promise(requestAnimationFrame));
    document.querySelector('.scroller').scrollBy(0, 112);
  }
  return timesMs.slice(1).map((timeMs, frame) => timeMs - timesMs[frame]);
})()`;

async function timeMs(work: () => Promise<unknown>): Promise<number> {
  const startMs = performance.now();
  await work();
  return Math.round(performance.now() - startMs);
}

const served = await serveWith({});
await sendReads(served, manyTags(TAGS));
await until('the fits', async () => (await served.status()).pendingFits === 0);
const browser = await chromium.launch({ executablePath: findProgram('chromium'), args: ['--disable-gpu'] });
const page = await browser.newPage();

const loadMs = await timeMs(() => page.goto(served.httpUrl).then(() => page.getByText('E210000').waitFor()));
const framesMs = await page.evaluate<number[]>(SCROLL);
const searchMs = await timeMs(() =>
  page
    .getByLabel('Search tags')
    .fill('14999')
    .then(() => page.getByText('1 row found').waitFor()),
);
console.table({
  'first rows (ms)': loadMs,
  'median frame (ms)': Math.round(percentile(framesMs, 0.5)),
  '95th percentile frame (ms)': Math.round(percentile(framesMs, 0.95)),
  'search (ms)': searchMs,
});
await browser.close();
await served.stop();
