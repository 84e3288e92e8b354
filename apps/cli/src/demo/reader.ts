import { connectOnce } from '@tagrange/broker';
import { type Place, readsTopic } from '@tagrange/contract';
import { toPlainJson } from '@tagrange/readers';
import type { Settings } from '@tagrange/settings';
import type { SimulatedSite } from '@tagrange/simulator';
import { ANTENNAS, BOXES, READER, simulateRoom, TAGS } from './room';
import { placeAt } from './walks';

/** At each antenna. The boxes are read seldom, so that the demo stays light. */
const READS_PER_S = { tags: 30, boxes: 4 };

export interface SimulatedReader {
  room: SimulatedSite;
  /**
   * Publishes what the antennas hear between two times, and resolves once the service has stored it. The walks count
   * from `beganMs`.
   */
  report(beganMs: number, fromMs: number, toMs: number): Promise<void>;
  stop(): Promise<void>;
}

export async function connectReader(brokerUrl: string, mqtt: Settings['mqtt']): Promise<SimulatedReader> {
  const client = await connectOnce(brokerUrl, mqtt);
  const [room, quietRoom] = [simulateRoom(READS_PER_S.tags), simulateRoom(READS_PER_S.boxes)];
  return {
    room,
    async report(beganMs, fromMs, toMs): Promise<void> {
      const span = { startUs: fromMs * 1000, durationS: (toMs - fromMs) / 1000 };
      const fromS = (fromMs - beganMs) / 1000;
      const tags = TAGS.map(({ epc }, tag) => {
        const path = (elapsedS: number): Place => placeAt(tag, fromS + elapsedS);
        return ANTENNAS.flatMap(({ port }) => room.scan({ epc, antenna: port, path, ...span }));
      });
      const boxes = BOXES.map(({ epc, placeM }) =>
        ANTENNAS.flatMap(({ port }) => quietRoom.scan({ epc, antenna: port, positionM: placeM, ...span })),
      );
      const messages = [...tags, ...boxes]
        .filter((reads) => reads.length > 0)
        .map((reads) => reads.map(toPlainJson).join('\n'));
      await Promise.all(messages.map((message) => client.publishAsync(readsTopic(READER), message, { qos: 1 })));
    },
    stop: () => client.endAsync(true),
  };
}
