import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Estimate, Read } from '@tagrange/contract';
import { afterEach, describe, expect, test } from 'vitest';
import { killChildren } from './support/children';
import { endClients, mqttClient, publishReads, watchTopics } from './support/clients';
import { tagrangeJson } from './support/command';
import { csvFile } from './support/feed';
import { lacksMosquitto, startMosquitto } from './support/mosquitto';
import { dataDir, lacksRealData } from './support/needs';
import { serve } from './support/serve';
import { until } from './support/until';

afterEach(() => endClients().then(killChildren));

/** The laboratory's scans, nearest first. Each has a distance of its own. */
function labScans(): Read[][] {
  const scans = new Map<number, Read[]>();
  for (const line of readFileSync(join(dataDir, 'lab.csv'), 'utf8').trim().split('\n').slice(1)) {
    const [epc, reader, antenna, time, ...numbers] = line.split(',');
    const [frequencyMhz, phaseRad, rssiDbm, distanceM] = numbers.map(Number);
    const timeUs = Date.parse(time) * 1000;
    if (!scans.has(distanceM)) scans.set(distanceM, []);
    scans
      .get(distanceM)
      ?.push({ epc, reader, antenna: Number(antenna), timeUs, frequencyMhz, phaseRad, rssiDbm, distanceM });
  }
  return [...scans].sort(([a], [b]) => a - b).map(([, reads]) => reads);
}

async function rangeLabScans(serveArgs: string[]): Promise<void> {
  const scans = labScans();
  const unknown = scans
    .filter((_, i) => i % 3 === 1)
    .map((reads, i) => ({ epc: `BEEF0${i}`, truthM: Number(reads[0].distanceM), reads }));
  const served = await serve(serveArgs);
  const { cwd, brokerUrl } = served;
  const topics = await watchTopics(brokerUrl, 'tagrange/#');
  await tagrangeJson(['import', csvFile(scans.filter((_, i) => i % 3 !== 1).flat())], { cwd });
  await tagrangeJson(['refit'], { cwd });

  const reader = await mqttClient(brokerUrl);
  await publishReads(
    reader,
    unknown.flatMap(({ epc, reads }) => reads.map((read) => ({ ...read, epc }))),
  );

  const results = [];
  for (const { epc, truthM, reads } of unknown) {
    const published = await until(`the distance of ${epc}`, () => {
      const estimate: Estimate = JSON.parse(topics.get(`tagrange/distance/${epc}/lab/1`) ?? '{}');
      return estimate.reads === reads.length && estimate.status === 'ok' ? estimate : undefined;
    });
    expect(await served.get(`/api/tags/${epc}`)).toEqual([{ ...published, stale: expect.any(Boolean) }]);
    const [lowM, highM] = published.intervalM ?? [];
    results.push({
      errorM: Math.abs(Number(published.distanceM) - truthM),
      covered: Number(lowM) <= truthM && truthM <= Number(highM),
    });
  }
  expect(results).toHaveLength(7);
  expect(results.reduce((sum, { errorM }) => sum + errorM, 0) / results.length).toBeLessThan(0.85);
  expect(results.filter(({ covered }) => covered).length).toBeGreaterThanOrEqual(6);
  expect(await served.status()).toMatchObject({ reads: 10_171, rejected: 0 });

  const retained = await watchTopics(brokerUrl, 'tagrange/#');
  const expected = [...unknown.map(({ epc }) => `tagrange/distance/${epc}/lab/1`), 'tagrange/calibration/lab/1'];
  await until('the retained topics', () => expected.every((topic) => retained.has(topic)));
  expect(topics.get('tagrange/status') ?? retained.get('tagrange/status')).toBe('online');
}

describe.skipIf(lacksRealData())('calibrated on two thirds of the laboratory, the rest is ranged', () => {
  test('through the embedded broker', () => rangeLabScans([]));
  test.skipIf(lacksMosquitto())('through Mosquitto', async () =>
    rangeLabScans(['--broker', (await startMosquitto()).url]),
  );
});
