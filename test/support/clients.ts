/** MQTT clients that stand in for readers and subscribers. */
import { type Read, readsTopic } from '@tagrange/contract';
import { toPlainJson } from '@tagrange/readers';
import { connectAsync, type IClientOptions, type MqttClient } from 'mqtt';

const clients: MqttClient[] = [];

/** It reconnects, and resends what was not acknowledged, as a reader does. */
export async function mqttClient(url: string, options: IClientOptions = {}): Promise<MqttClient> {
  const client = await connectAsync(url, { reconnectPeriod: 100, ...options }, false);
  clients.push(client.on('error', () => {}));
  return client;
}

/** For `afterEach`. */
export async function endClients(): Promise<void> {
  await Promise.all(clients.splice(0).map((client) => client.endAsync(true)));
}

/** The newest payload on each topic, kept up to date. A cleared topic is removed. */
export async function watchTopics(url: string, filter: string, options?: IClientOptions): Promise<Map<string, string>> {
  const newest = new Map<string, string>();
  const client = await mqttClient(url, options);
  client.on('message', (topic, payload) =>
    payload.length ? newest.set(topic, String(payload)) : newest.delete(topic),
  );
  await client.subscribeAsync(filter, { qos: 1 });
  return newest;
}

/** Publishes at QoS 1, `perMessage` reads a message, and resolves when all are acknowledged. */
export async function publishReads(client: MqttClient, reads: Read[], perMessage = 1): Promise<void> {
  const acknowledgements = [];
  for (let from = 0; from < reads.length; from += perMessage) {
    const some = reads.slice(from, from + perMessage).map(toPlainJson);
    const payload = perMessage === 1 ? some[0] : `[${some}]`;
    acknowledgements.push(client.publishAsync(readsTopic(reads[from].reader), payload, { qos: 1 }));
  }
  await Promise.all(acknowledgements);
}
