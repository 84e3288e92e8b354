import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { openTestSite } from '../../../packages/site/test/fixture';
import { onEachDatabase } from '../../../test/support/databases';
import { until } from '../../../test/support/until';
import { postWebhooks } from '../src/events/post-webhooks';

const logger = { debug() {}, info() {}, warn() {}, error() {} };
const KEY = Buffer.from('a key of some length');
const crossed = (gate) => ({ event: 'crossed', epc: 'A1', gate, direction: 'left-to-right', atMs: 0 });
const down = { event: 'reader-down', reader: 'dock', reason: 'Silent.', atMs: 0 };

async function startReceiver() {
  const receiver = { url: '', status: 200, requests: [] };
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    receiver.requests.push({ path: request.url, headers: request.headers, body, status: receiver.status });
    response.writeHead(receiver.status, { location: '/elsewhere' }).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  receiver.url = `http://127.0.0.1:${server.address().port}`;
  return receiver;
}

onEachDatabase((newDatabase) => {
  it('posts signed events in order, and after a failure and a restart goes on from the database', async () => {
    const [receiver, pager] = [await startReceiver(), await startReceiver()];
    const webhooks = [
      { url: `${receiver.url}/hook`, secret: `whsec_${KEY.toString('base64')}` },
      { url: pager.url, secret: String(KEY), events: ['reader-down'] },
    ];
    const site = await openTestSite(
      await newDatabase(),
      JSON.stringify({ webhooks, tags: [{ epc: 'A1', name: 'Säge' }] }),
    );
    const { store } = site;
    async function whilePosting(work) {
      const stopping = new AbortController();
      const posting = postWebhooks({ site, store, logger }, stopping.signal);
      await work().finally(() => stopping.abort());
      await posting;
    }
    const problems = async () => (await site.status()).problems.map(({ message }) => message);
    await store.events.record([crossed('before the webhook')]);

    await whilePosting(async () => {
      await until('the start', async () => (await store.keyValues.list('webhook/')).length === 2);
      await store.events.record([crossed('one')]);
      await until('the first', () => receiver.requests.length === 1);
      receiver.status = 307;
      await store.events.record([crossed('two'), down]);
      await until('a retry', () => receiver.requests.length === 3 && pager.requests.length === 1);
      expect(await problems()).toEqual([expect.stringContaining('it answered 307')]);
    });
    receiver.status = 204;
    await whilePosting(() => until('the rest', () => receiver.requests.at(-1).body.includes('reader-down')));

    const taken = receiver.requests.filter(({ status }) => status < 300).map(({ body }) => JSON.parse(body));
    expect(taken).toEqual((await site.events.list({ limit: 3 })).items.reverse());
    expect(taken[0]).toMatchObject({ gate: 'one', name: 'Säge' });
    expect(pager.requests.map(({ body }) => JSON.parse(body).event)).toEqual(['reader-down']);
    expect(new Set(receiver.requests.map(({ path }) => path))).toEqual(new Set(['/hook']));
    expect(new Set(receiver.requests.map(({ headers }) => headers['webhook-id'])).size).toBe(3);
    for (const { headers, body } of [...receiver.requests, ...pager.requests]) {
      const content = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
      expect(headers['webhook-signature']).toBe(`v1,${createHmac('sha256', KEY).update(content).digest('base64')}`);
    }
    expect(await problems()).toEqual([]);
  });
});
