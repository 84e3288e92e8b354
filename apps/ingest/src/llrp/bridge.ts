import { parseAddress, startSender } from '@tagrange/broker';
import { type Logger, UsageError } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { Lock } from '@tagrange/store';
import { startReaders, targetsOf } from './readers';

/** At five messages a second this is ten minutes, and at most 100 MB. */
const WAITING_MESSAGES_PER_READER = 3000;

const NO_RIVALS: Lock = { isHeld: () => true, release: async () => {} };

export interface Bridge {
  /** Without its login. */
  brokerUrl: string;
  readers: string[];
  stop(): Promise<void>;
}

/** Connects to the LLRP readers in the settings, and publishes their reads at `mqtt.url`. It needs no database. */
export async function startBridge(settings: Settings, log: Logger): Promise<Bridge> {
  const { mqtt } = settings;
  const names = targetsOf(settings).map(({ name }) => name);
  if (mqtt.url === undefined) throw new UsageError('Name the broker, with --broker mqtt://HOST:1883 or mqtt.url.');
  if (names.length === 0)
    throw new UsageError('Name a reader, with --reader NAME=HOST or with readers[].llrp in the config.');
  const address = parseAddress(mqtt.url, mqtt);
  const sender = await startSender(address, names.length * WAITING_MESSAGES_PER_READER, log);
  const readers = startReaders({ site: { settings }, send: sender.send, claim: async () => NO_RIVALS, log });
  return {
    brokerUrl: address.label,
    readers: names,
    async stop(): Promise<void> {
      await readers.stop();
      if (!(await sender.stop())) log.warn('Some messages had not reached the broker, and are lost.');
    },
  };
}
