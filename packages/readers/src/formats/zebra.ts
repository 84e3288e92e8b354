import type { Collector } from '../collector';
import type { Units } from '../raw-read';
import { type Fields, type Format, fieldsOf, isFields } from './format';

/** Zebra's `channel` is a frequency, and no index. */
const UNITS: Units = { frequency: 'mhz', phase: 'signed-degrees', rssi: 'dbm' };
const MODES: unknown[] = ['SIMPLE', 'INVENTORY', 'PORTAL', 'CONVEYOR', 'CUSTOM'];

function isTagEvent(message: Fields): boolean {
  return 'idHex' in fieldsOf(message.data) || MODES.includes(message.type);
}

/** The Zebra IoT Connector. Heartbeats and other management events name a `component`. */
export const zebra: Format = {
  name: 'Zebra IoT Connector',
  recognises: (message) => isFields(message.data) && (isTagEvent(message) || 'component' in message),
  decode(message: Fields, out: Collector): void {
    if (!isTagEvent(message)) return;
    const tag = fieldsOf(message.data);
    const raw = {
      epc: tag.idHex,
      reader: tag.hostName,
      antenna: tag.antenna,
      time: message.timestamp,
      frequency: tag.channel,
      phase: tag.phase,
      rssi: tag.peakRssi,
      readCount: tag.reads,
    };
    out.add(raw, UNITS, message);
  },
};
