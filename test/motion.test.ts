import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { simulateSite } from '@tagrange/simulator';
import { afterEach, beforeAll, describe, expect, it } from 'vitest';
import { endClients, mqttClient, publishReads } from './support/clients';
import { tagrange, tagrangeJson } from './support/command';
import { onEachDatabase } from './support/databases';
import { csvFile } from './support/feed';
import { roomConfig, STOPS_M } from './support/room';
import { configured, serve } from './support/serve';
import { until } from './support/until';

const START_MS = Date.UTC(2026, 2, 1, 8);
const [{ name: reader, antennas }] = roomConfig.readers;
const site = simulateSite({ seed: 2, reader, antennas, boundsM: roomConfig.room.boundsM, clutter: 0.1 });
const config = JSON.stringify({
  ...roomConfig,
  tags: [{ epc: 'A1', name: 'Cart' }],
  gates: [
    {
      name: 'Door',
      lineM: [
        [3, 1],
        [3, 4],
      ],
    },
  ],
});
const heard = (request, ports = [1, 2, 3, 4]) =>
  ports
    .flatMap((antenna) => site.scan({ antenna, startUs: 1000 * START_MS, ...request }))
    .sort((a, b) => a.timeUs - b.timeUs);
/** Rests, then goes 3 m east at 0.5 m/s. */
const eastward = (restS) => (timeS) => [1.5 + 0.5 * Math.min(6, Math.max(0, timeS - restS)), 2];
const secondsOf = ({ time }) => (Date.parse(time) - START_MS) / 1000;

describe('imported reads of a moving tag', () => {
  const cwd = configured(config);
  const run = (...args) => tagrangeJson(args, { cwd });

  beforeAll(async () => {
    const stops = STOPS_M.flatMap((positionM, i) =>
      heard({ epc: 'A1', positionM, measured: true, startUs: 1000 * START_MS - (i + 1) * 60e6 }),
    );
    const later = heard({ epc: 'A1', path: eastward(0), durationS: 5, startUs: 1000 * START_MS + 100e6 });
    const resting = heard({ epc: 'A2', path: eastward(22), durationS: 50 }, [1]);
    await run(
      'import',
      csvFile([...stops, ...heard({ epc: 'A1', path: eastward(1), durationS: 8 }), ...later, ...resting]),
    );
    await run('refit');
  });

  it('give a track for each unmeasured run at each antenna, oldest first', async () => {
    const tracks = await run('track', 'Cart');
    expect(tracks.map(({ points }) => Math.round(secondsOf(points[0])))).toEqual([0, 0, 0, 0, 100, 100, 100, 100]);
    const { passage, points } = tracks.find(({ antenna }) => antenna === 1);
    const [fromM, toM] = [0, 8].map((timeS) => site.distanceM(1, eastward(1)(timeS)));
    expect(passage).toBe('went-away');
    expect(points.at(-1).displacementM).toBeCloseTo(toM - fromM, 1);
    expect(Math.abs(points.at(-1).distanceM - toM)).toBeLessThan(0.3);
  });

  it('are cut by --since and --until, and still count the displacement from the start of the run', async () => {
    const [whole] = await run('track', 'A1', '--antenna', '1');
    const part = await run(
      'track',
      'A1',
      '--antenna',
      '1',
      '--since',
      '2026-03-01T08:00:03Z',
      '--until',
      '2026-03-01T08:00:05Z',
    );
    expect(part.map(({ points }) => points)).toEqual([
      whole.points.filter((point) => Math.abs(secondsOf(point) - 4) <= 1),
    ]);
    expect((await tagrange(['track', '--since', 'soon'], { cwd })).code).toBe(2);
    expect(await run('track', 'FFFF')).toEqual([]);
  });

  it('give a trail with its crossings, as a table and as a plot', async () => {
    const [{ points, crossings }] = await run('trail');
    expect(Math.hypot(points.at(-1).positionM[0] - 4.5, points.at(-1).positionM[1] - 2)).toBeLessThan(0.3);
    expect(crossings).toMatchObject([{ gate: 'Door', direction: 'left-to-right' }]);
    expect((await tagrange(['trail', '--plot', 'trail.svg'], { cwd })).stdout).toMatch(/Cart .* Door +left to right/);
    expect((await tagrange(['track', 'Cart', '--plot', 'track.svg'], { cwd })).stdout).toMatch(/Cart .* went away/);
    for (const file of ['trail.svg', 'track.svg'])
      expect(readFileSync(join(cwd, file), 'utf8')).toMatch(/^<svg(?!.*NaN).*Cart/s);
  });

  it('leave a tag that ends under way with its motion, and on the map', async () => {
    const estimate = (await run('distance', 'A1')).find(({ antenna }) => antenna === 1);
    expect(estimate).toMatchObject({
      status: 'moving',
      distanceM: null,
      motion: { velocityMps: expect.closeTo(0.43, 1) },
    });
    const [position] = await run('position', 'A1');
    expect(position).toMatchObject({ status: 'ok', moving: true, zones: [{ name: 'East' }] });
  });

  it('narrow the estimate of a tag that has come to rest, and leave its history as it was', async () => {
    const [[joined], own] = [await run('distance', 'A2'), (await run('history', 'A2')).at(-1)];
    const widthM = ({ intervalM: [lowM, highM] }) => highM - lowM;
    const trueM = site.distanceM(1, [4.5, 2]);
    expect(widthM(joined)).toBeLessThan(widthM(own));
    expect([joined.intervalM[0] < trueM, trueM < joined.intervalM[1]]).toEqual([true, true]);
  });
});

onEachDatabase((newDatabase) => {
  afterEach(endClients);

  it('follows a live tag through a gate, across roles, and says nothing of a still one', async () => {
    const [cwd, db] = [configured(config), ['--db', await newDatabase()]];
    const front = await serve([...db, '--role', 'ingest,api'], { cwd });
    const back = await serve([...db, '--role', 'scheduler', '--mqtt-port', new URL(front.brokerUrl).port], {
      cwd,
      ready: false,
    });
    try {
      const client = await mqttClient(front.brokerUrl);
      const messages = [];
      client.on('message', (topic, payload) => payload.length && messages.push({ topic, payload: String(payload) }));
      await client.subscribeAsync('tagrange/#');
      const on = (prefix) =>
        messages
          .filter(({ topic }) => topic.startsWith(`tagrange/${prefix}`))
          .map(({ payload }) => JSON.parse(payload));
      const reads = [
        ...heard({ epc: 'A1', path: eastward(1), durationS: 7 }),
        ...heard({ epc: 'A2', positionM: [2.9, 3], durationS: 7 }),
      ];
      for (let quarter = 0; quarter < 28; quarter++) {
        await publishReads(
          client,
          reads.filter(({ timeUs }) => Math.floor((timeUs / 1000 - START_MS) / 250) === quarter),
          100,
        );
        await sleep(200);
      }
      await until('the tag to be east', () => on('event/A1').some(({ to }) => to === 'East'));
      expect(on('event/').filter(({ event }) => event === 'crossed')).toMatchObject([
        { epc: 'A1', gate: 'Door', direction: 'left-to-right' },
      ]);
      expect(
        on('track/A1/dock%2F1/1').some(
          ({ velocityMps, passage }) => Math.abs(velocityMps - 0.4) < 0.1 && passage === 'went-away',
        ),
      ).toBe(true);
      expect(on('trail/A1').at(-1).positionM[0]).toBeGreaterThan(3.5);
      expect(on('position/A1').some(({ moving, status }) => moving && status === 'ok')).toBe(true);
      expect([...on('track/A2'), ...on('trail/A2')]).toEqual([]);

      expect(await front.get('/api/tags/A1/track?antenna=1&lastS=3')).toMatchObject([{ passage: 'went-away' }]);
      expect(await front.get('/api/tags/A1/trail')).toMatchObject([{ crossings: [{ gate: 'Door' }] }]);
      await expect(front.get('/api/tags/FF/track')).rejects.toThrow('404');
      await expect(front.get('/api/tags/A1/trail?since=soon')).rejects.toThrow('400');
    } finally {
      await back.stop();
      await front.stop();
    }
  });
});
