import { connectOnce } from '@tagrange/broker';
import { type Place, readsTopic } from '@tagrange/contract';
import { toPlainJson } from '@tagrange/readers';
import type { Settings } from '@tagrange/settings';
import type { SimulatedSite } from '@tagrange/simulator';
import { ANTENNAS, READER } from './room';

export interface SimulatedReader {
  /** Publishes what the antennas hear of a tag between two times. Resolves once the service has stored it. */
  report(epc: string, placeAt: (timeMs: number) => Place, fromMs: number, toMs: number): Promise<void>;
  stop(): Promise<void>;
}

export async function connectReader(
  room: SimulatedSite,
  brokerUrl: string,
  mqtt: Settings['mqtt'],
): Promise<SimulatedReader> {
  const client = await connectOnce(brokerUrl, mqtt);
  return {
    async report(epc, placeAt, fromMs, toMs): Promise<void> {
      const span = { startUs: fromMs * 1000, durationS: (toMs - fromMs) / 1000 };
      const path = (elapsedS: number): Place => placeAt(fromMs + 1000 * elapsedS);
      const reads = ANTENNAS.flatMap(({ port }) => room.scan({ epc, antenna: port, path, ...span }));
      if (reads.length > 0)
        await client.publishAsync(readsTopic(READER), reads.map(toPlainJson).join('\n'), { qos: 1 });
    },
    stop: () => client.endAsync(true),
  };
}
