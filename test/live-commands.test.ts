import { type MeasuredPoint, type Read, readsTopic } from '@tagrange/contract';
import { simulateSite } from '@tagrange/simulator';
import { afterEach, describe, expect, it } from 'vitest';
import { killChildren, startChild } from './support/children';
import { endClients, mqttClient, publishReads } from './support/clients';
import { bin, tagrange, tagrangeJson } from './support/command';
import { calibrationReads, csvFile, sweeps } from './support/feed';
import { freePort } from './support/ports';
import { type Served, serve } from './support/serve';
import { until } from './support/until';

afterEach(async () => {
  await endClients();
  await killChildren();
});

describe('replay', () => {
  it('gives a server every read with its own time, and no measured distance', async () => {
    const server = await serve();
    const reads = [...calibrationReads(), ...sweeps(1).map((read) => ({ ...read, reader: 'gate/#1' }))];
    const file = csvFile(reads);
    const outcome = await tagrangeJson(['replay', file, '--broker', server.brokerUrl]);
    expect(outcome).toEqual({ published: reads.length, rejected: 0 });
    expect(await server.status()).toMatchObject({ reads: reads.length, measuredScans: 0 });
    expect(await tagrangeJson(['import', file], server)).toMatchObject({ stored: 0 });
  });

  it('fails with one sentence when the broker is absent or goes away', async () => {
    const file = csvFile(sweeps(1));
    const absent = await tagrange(['replay', file, '--broker', `mqtt://127.0.0.1:${await freePort()}`]);
    expect([absent.code, absent.stderr.trim().split('\n').length]).toEqual([1, 1]);

    const server = await serve();
    const replaying = tagrange(['replay', file, '--broker', server.brokerUrl, '--speed', '0.1']);
    await until('the first read', async () => (await server.status()).reads > 0);
    await server.stop('SIGKILL');
    expect(await replaying).toMatchObject({ code: 1, stderr: expect.stringContaining('The broker stopped') });
  });
});

describe('calibrate', () => {
  const site = simulateSite({ seed: 3, reader: 'dock' });
  // A reader whose clock was never set.
  const held = site.scan({ epc: '30AB', distanceM: 2.5, durationS: 25, startUs: Date.UTC(2000, 0, 1, 1) * 1000 });

  /** Starts the command, sends the reads once it listens, and waits for its end. */
  async function calibrate(server: Served, reads: Read[], flags: string[] = []) {
    const args = [bin, 'calibrate', '30-ab', '--distance', '250cm', ...flags];
    const child = startChild(process.execPath, args, { cwd: server.cwd });
    await until('calibrate to listen', () => child.output().includes('Listening'));
    await publishReads(await mqttClient(server.brokerUrl), reads, reads.length);
    await until('calibrate to end', child.hasExited);
    return { code: await child.stop(), output: child.output() };
  }

  it('marks the reads that arrive while it listens, and shows their channels', async () => {
    const server = await serve();
    const earlier = site.scan({ epc: '30AB', distanceM: 4, startUs: held[0].timeUs - 12e6 });
    await publishReads(await mqttClient(server.brokerUrl), earlier, 100);
    const { code, output } = await calibrate(server, held);
    expect([code, output]).toEqual([0, expect.stringMatching(/█+ \d+ channels.*Recorded point/s)]);
    expect(await tagrangeJson<MeasuredPoint[]>(['points'], server)).toMatchObject([
      { epc: '30AB', reader: 'dock', distanceM: 2.5, reads: held.length },
    ]);
  });

  it('asks which antenna was measured, if several hear the tag', async () => {
    const server = await serve();
    const atBoth = (startUs: number) =>
      [1, 2].flatMap((antenna) => held.map((read) => ({ ...read, antenna, timeUs: read.timeUs + startUs })));
    expect(await calibrate(server, atBoth(0))).toEqual({ code: 1, output: expect.stringContaining('--antenna') });
    expect((await calibrate(server, atBoth(100e6), ['--antenna', '2'])).code).toBe(0);
    expect(await tagrangeJson(['points'], server)).toMatchObject([{ antenna: 2 }]);
  });

  it('says what to check when nothing is heard', async () => {
    const outcome = await tagrange(['calibrate', '30AB', '--distance', '2', '--timeout', '1']);
    expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining('"tagrange serve" running') });
  });
});

describe("a vendor's messages", () => {
  it('reach the status: a read without phase, an overflow and a bad message, but no heartbeat', async () => {
    const server = await serve();
    const client = await mqttClient(server.brokerUrl);
    const tagInventoryEvent = { epcHex: '30AB', antennaPort: 1, frequency: 915_250 };
    for (const payload of [
      JSON.stringify({ timestamp: '2026-03-01T08:00:00Z', eventType: 'tagInventory', tagInventoryEvent }),
      JSON.stringify({ eventType: 'overflow', overflowEvent: { eventsPurged: 41 } }),
      'connection lost',
      '\x1b[2J garbage',
    ]) {
      await client.publishAsync(readsTopic('r700'), payload, { qos: 1 });
    }
    expect(await tagrangeJson(['status'], server)).toMatchObject({ reads: 1, lostReads: 41, rejected: 1 });
    expect((await tagrange(['distance'], server)).stdout).toMatch(/no-phase: .*phaseAngle/);
    expect((await tagrange(['status', '--rejected'], server)).stdout).toContain('\uFFFD[2J garbage');
  });
});
