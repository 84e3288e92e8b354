import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { killChildren, startChild } from './support/children';
import { endClients, watchTopics } from './support/clients';
import { bin, scratch, tagrange } from './support/command';
import { freePort } from './support/ports';
import { until } from './support/until';

afterEach(async () => {
  await endClients();
  await killChildren();
});

describe('tagrange demo', () => {
  it('calibrates, prints estimates beside the truth, serves the room, and cleans up on Ctrl-C', async () => {
    const [httpPort, mqttPort, temporary] = [await freePort(), await freePort(), scratch()];
    const args = [bin, 'demo', '--http-port', `${httpPort}`, '--mqtt-port', `${mqttPort}`];
    const demo = startChild(process.execPath, args, { cwd: scratch(), env: { ...process.env, TMPDIR: temporary } });
    await until('the estimates', () => demo.hasExited() || demo.output().includes('Ctrl-C'));
    expect(demo.output()).toContain('simulated');
    expect(demo.output()).toContain('Calibrated. Nothing was measured');
    expect(demo.output()).toContain(`Dashboard: http://127.0.0.1:${httpPort}`);
    expect(demo.output()).toMatch(/Toolbox +1 +7\.29 m +\d+\.\d\d m/);
    expect(readdirSync(temporary)).toHaveLength(1);

    const topics = await watchTopics(`mqtt://127.0.0.1:${mqttPort}`, 'tagrange/position/#');
    const published = () => [...topics.values()].map((payload) => JSON.parse(payload));
    const toolbox = await until('a position', () => published().find((at) => at.name === 'Toolbox' && at.positionM));
    expect(toolbox.zones[0].name).toBe('Workbench');
    expect((await fetch(`http://127.0.0.1:${httpPort}/`)).status).toBe(200);

    await until('the crossing', () => demo.output().includes('Pallet jack crossed the gate "Dock door"'));
    expect(demo.output()).not.toContain('Warning');

    expect(await demo.stop('SIGINT')).toBe(0);
    expect(readdirSync(temporary)).toEqual([]);
  });

  it("stops by itself, gets round a busy port, and leaves the user's files alone", async () => {
    // If something else already has the port, it is just as busy.
    const squatter = createServer().listen(8080, '127.0.0.1');
    await once(squatter, 'listening').catch(() => {});
    const cwd = scratch();
    writeFileSync(join(cwd, 'tagrange.yaml'), 'database: mine.db');
    const args = ['demo', '--json', '--stop-after', '0', '--db', 'flag.db'];
    const { code, stdout, stderr } = await tagrange(args, { cwd, env: { TAGRANGE_DB: 'variable.db' } });
    squatter.close();

    expect(code, stderr).toBe(0);
    expect(readdirSync(cwd)).toEqual(['tagrange.yaml']);
    const { httpUrl, room, distances, positions, boxes } = JSON.parse(stdout);
    expect(new URL(httpUrl).port).not.toBe('8080');
    expect(distances.map(({ status }) => status)).toEqual(Array(16).fill('ok'));
    const errorsM = distances.map(({ distanceM, trueDistanceM }) => Math.abs(distanceM - trueDistanceM));
    expect(errorsM.reduce((a, b) => a + b) / 16).toBeLessThan(0.5);
    expect(positions.map(({ status }) => status)).toEqual(Array(4).fill('ok'));
    expect(room).toMatchObject({ outcome: 'promoted', spots: 0, warnings: [] });
    expect(boxes.filter(({ errorM, radius95M }) => errorM < Math.min(1, radius95M)).length).toBeGreaterThanOrEqual(27);
  });
});
