import type { Estimate, MeasuredPoint, StoredCalibration } from '@tagrange/contract';
import { toPlainJson } from '@tagrange/readers';
import { afterEach, describe, expect, test } from 'vitest';
import { lacksChromium, withBrowser } from './support/browser';
import { killChildren } from './support/children';
import { manyTags, publishText, room, sendReads, serveWith } from './support/dock';
import { until } from './support/until';

describe.skipIf(lacksChromium())('setting up in the dashboard', () => {
  afterEach(killChildren);
  const open = withBrowser();

  test('goes from an empty install to a distance, and mends its mistakes', async () => {
    const served = await serveWith({ staleAfterS: 3600 });
    const page = await open(served.httpUrl);
    const button = (name: string) => page.getByRole('button', { name, exact: true });
    const distances = async () => (await served.get<MeasuredPoint[]>('/api/points')).map(({ distanceM }) => distanceM);
    let scans = 0;
    const scanAt = (distanceM: number, epc = '3000A1') =>
      room.scan({ epc, distanceM, durationS: 40, startUs: 1.7e15 + scans++ * 1e8 });

    await page.getByRole('heading', { name: 'Connect a reader' }).waitFor();
    expect(await page.getByRole('main').innerText()).toContain(new URL(served.brokerUrl).port);
    await sendReads(served, scanAt(1));
    await page.getByRole('link', { name: 'calibrate the antenna' }).click();
    await until(
      'the only tag to be chosen',
      async () => (await page.getByRole('combobox', { name: 'Tag' }).inputValue()) === '3000A1',
    );

    async function begin(typed: string) {
      await page.getByLabel('Measured distance').fill(typed);
      await page.keyboard.press('Enter');
    }
    await begin('far');
    await page.getByRole('alert').getByText('is not a distance').waitFor();

    await begin('9');
    await page.getByText('Listening…').waitFor();
    await sendReads(served, scanAt(2).slice(0, 30));
    await page.getByText(/^\d+ of 50 channels$/).waitFor();
    await button('Cancel').click();
    expect(await distances()).toEqual([]);

    for (const [typed, distanceM] of [
      ['1', 1],
      ['250cm', 2.5],
      ['4,0', 4],
      ['5.5', 5.5],
    ] as const) {
      await begin(typed);
      await page.getByText('Listening…').waitFor();
      await sendReads(served, scanAt(distanceM));
      await page.getByText(`Saved ${distanceM.toFixed(2)} m`).waitFor();
    }
    await page.getByRole('img', { name: 'Calibration curve through 4 points' }).waitFor();
    const inForce = async () => (await served.get<StoredCalibration[]>('/api/calibrations?inForce=true'))[0];
    const fitted = await inForce();
    expect(await page.getByRole('region', { name: 'Calibration' }).innerText()).toContain(
      fitted.validation?.maeM?.toFixed(2),
    );
    expect(await distances()).toEqual([1, 2.5, 4, 5.5]);

    await sendReads(served, scanAt(3.2, 'BEEF'));
    await until('a distance', async () => {
      const [{ distanceM }] = await served.get<Estimate[]>('/api/tags/BEEF');
      return Math.abs(Number(distanceM) - 3.2) < 0.6;
    });

    await button('Feet').click();
    await button('Correct 13.1 ft').click();
    await page.getByLabel('Corrected distance').fill('13');
    await button('Save').click();
    await page.getByText('13.0 ft', { exact: true }).first().waitFor();
    expect(await distances()).toEqual([1, 2.5, 3.9624, 5.5]);

    await button('Remove 13.0 ft').click();
    await button('Remove').click();
    await page.getByRole('img', { name: 'Calibration curve through 3 points' }).waitFor();
    expect(await distances()).toEqual([1, 2.5, 5.5]);

    await page
      .getByRole('listitem')
      .filter({ hasText: '4 points' })
      .last()
      .getByRole('button', { name: 'Roll back' })
      .click();
    await page.getByRole('img', { name: 'Calibration curve through 4 points' }).waitFor();
    expect((await inForce()).id).toBe(fitted.id);

    await button('Remove all 3 points').click();
    await button('Remove').click();
    await until('the points to go', async () => (await distances()).length === 0);
  });

  test('asks for the token, remembers it, and says when the server has gone', async () => {
    const served = await serveWith({ http: { token: 'open-sesame-open-sesame' } });
    const page = await open(served.httpUrl);
    async function enter(token: string) {
      await page.getByLabel('Token').fill(token);
      await page.keyboard.press('Enter');
    }
    await enter('wrong');
    expect(await page.getByRole('alert').innerText()).toContain('not this server’s token');
    await enter('open-sesame-open-sesame');
    await page.getByRole('heading', { name: 'Connect a reader' }).waitFor();
    await page.reload();
    await page.getByRole('heading', { name: 'Connect a reader' }).waitFor();
    await served.stop();
    expect(await page.getByRole('alert').innerText()).toContain('does not answer');
  });

  test('hides what a token that can only look cannot do', async () => {
    const served = await serveWith({
      http: { token: 'open-sesame-open-sesame', lookToken: 'only-looking-only-looking' },
    });
    await publishText(served, 'tagrange/reads/dock', manyTags(1).map(toPlainJson).join(''));
    const page = await open(served.httpUrl);
    const changers = page.locator('main :is(input:not([type=search]), form), nav a[href*=setup]');
    await page.getByLabel('Token').fill('only-looking-only-looking');
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: /E210000/ }).click();
    await page.getByRole('heading', { name: 'What it is' }).waitFor();
    expect(await changers.count()).toBe(0);
    await page.getByRole('link', { name: 'Calibrate', exact: true }).click();
    await page.getByText('Not calibrated yet').waitFor();
    expect(await changers.count()).toBe(0);

    await page.getByRole('link', { name: 'Look only' }).click();
    await page.getByLabel('Token').fill('open-sesame-open-sesame');
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: 'Set up', exact: true }).waitFor();
    await page.getByRole('link', { name: /E210000/ }).click();
    await page.getByLabel('Ignore it').click();
    await page.getByRole('link', { name: 'All tags' }).click();
    await page.getByRole('link', { name: 'Ignored 1' }).click();
    await page.getByRole('link', { name: /E210000/ }).waitFor();
  });

  test('draws only the rows in view of 5,000 tags, by scroll, keyboard and search', async () => {
    const served = await serveWith({});
    await sendReads(served, manyTags(5000));
    await until('the fits', async () => (await served.status()).pendingFits === 0);
    const page = await open(served.httpUrl);
    const rows = page.getByRole('list', { name: 'Tags', exact: true }).getByRole('link');
    await page.getByText('5,000 tags').waitFor();
    await rows.filter({ hasText: 'E210000' }).focus();
    for (let step = 0; step < 30; step++) await page.keyboard.press('ArrowDown');
    await page.locator('a:focus', { hasText: 'E210030' }).waitFor();

    await page.keyboard.press('End');
    await page.locator('a:focus', { hasText: 'E214999' }).waitFor();
    expect(await rows.count()).toBeLessThan(50);
    await page.getByLabel('Search tags').fill('e21234');
    await page.getByText('10 tags found').waitFor();
    expect(await rows.first().innerText()).toContain('E212340');
  });
});
