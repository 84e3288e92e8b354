import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Estimate, Refit } from '@tagrange/contract';
import { toPlainJson } from '@tagrange/readers';
import { simulateSite } from '@tagrange/simulator';
import { afterEach, expect, it } from 'vitest';
import { killChildren } from './support/children';
import { endClients, mqttClient, publishReads, watchTopics } from './support/clients';
import { tagrangeJson } from './support/command';
import { onEachDatabase } from './support/databases';
import { configured, serve } from './support/serve';
import { until } from './support/until';

const room = simulateSite({ seed: 5 });

afterEach(async () => {
  await endClients();
  await killChildren();
});

onEachDatabase((newDatabase) => {
  it('refits on schedule beside live estimates and a command, one at a time, and after being killed', async () => {
    const database = `database: ${await newDatabase()}\n`;
    const cwd = configured(`${database}refit: {cron: "* * * * * *"}`);
    writeFileSync(join(cwd, 'walk.jsonl'), room.scan({ distanceM: 2 }).map(toPlainJson).join('\n'));
    await tagrangeJson(['import', 'walk.jsonl', '--distance', '2'], { cwd });
    const service = await serve([], { cwd });
    const topics = await watchTopics(service.brokerUrl, 'tagrange/distance/B2/#');
    await publishReads(await mqttClient(service.brokerUrl), room.scan({ epc: 'B2', distanceM: 3 }), 50);
    await until('a distance', () => (JSON.parse([...topics.values()][0]) as Estimate).status === 'ok');

    const command = await tagrangeJson<Refit>(['refit'], { cwd });
    const next = await until('the next refit', async () => {
      const { lastRefit } = await service.status();
      return lastRefit && String(lastRefit.finishedAt) > String(command.finishedAt) ? lastRefit : null;
    });
    expect([command.state, next.state, next.trigger]).toEqual(['done', 'done', 'schedule']);
    expect(Date.parse(String(next.startedAt))).toBeGreaterThanOrEqual(Date.parse(String(command.finishedAt)));

    await until('a refit to be running', async () => (await service.status()).refitting);
    await service.stop('SIGKILL');
    const killedAt = new Date().toISOString();
    const again = await serve([], { cwd: configured(`${database}refit: {cron: "* * * * * *"}`) });
    await until('a refit after the restart', async () => {
      const { lastRefit } = await again.status();
      return lastRefit?.state === 'done' && String(lastRefit.startedAt) > killedAt;
    });
    expect(await again.stop()).toBe(0);
  });
});
