import type { Place } from '@tagrange/contract';
import { afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { lacksChromium, withBrowser } from './support/browser';
import { killChildren } from './support/children';
import { tagrange } from './support/command';
import { publishText, ROOM_CONFIG, sendReads, serveWith, sweep } from './support/dock';

const MIDDLE_M: Place = [4, 3];

describe.skipIf(lacksChromium())('trouble on the Health page', () => {
  afterEach(killChildren);
  const open = withBrowser();

  test('says why nothing arrives, without a reload', async () => {
    const served = await serveWith({ readers: [{ name: 'Dock' }] });
    const page = await open(`${served.httpUrl}/#/health`);
    await page.getByRole('row', { name: /Dock Not heard yet/ }).waitFor();
    await publishText(served, 'plant/dock', '{}');
    await page.getByText('"plant/dock", which nobody reads').waitFor();
    await sendReads(served, sweep('A1', MIDDLE_M).slice(0, 5));
    await page.getByText('but the settings list "Dock"').waitFor();
    await page.getByRole('link', { name: 'Health 2' }).waitFor();
    const indexed = {
      epc: 'A2',
      antenna: 1,
      time: new Date().toISOString(),
      channelIndex: 2,
      phaseRad: 1,
      rssiDbm: -50,
    };
    await publishText(served, 'tagrange/reads/hall', JSON.stringify(indexed));
    await page
      .getByRole('status')
      .filter({ hasText: /^Reader hall: .*hop ?table/i })
      .waitFor();
  });

  test('shows a silent antenna there, on the map, in the status and in the metrics', async () => {
    const served = await serveWith({ ...ROOM_CONFIG, staleAfterS: 5 });
    const reads = sweep('A1', MIDDLE_M);
    await sendReads(served, reads);
    const page = await open(`${served.httpUrl}/#/health`);
    const [read] = reads;
    const others = setInterval(() => {
      const body = JSON.stringify([1, 3].map((antenna) => ({ ...read, antenna, time: new Date().toISOString() })));
      fetch(new URL('/api/reads/dock', served.httpUrl), { method: 'POST', body }).catch(() => {});
    }, 300);
    onTestFinished(() => clearInterval(others));
    const rows = page.getByRole('region', { name: 'Antennas' }).getByRole('listitem');
    await rows.filter({ hasText: /dock · 2.*Silent/ }).waitFor();
    await rows.filter({ hasText: /dock · 1.*Working/ }).waitFor();
    await page.getByRole('link', { name: 'Map' }).click();
    await page.locator('.antenna.silent', { hasText: 'dock · 2' }).waitFor();
    expect((await tagrange(['status'], { cwd: served.cwd })).stdout).toContain('Antenna 2 of dock is silent');
    expect(await (await fetch(new URL('/metrics', served.httpUrl))).text()).toContain(
      'tagrange_antenna_up{reader="dock",antenna="2"} 0',
    );
  });
});
