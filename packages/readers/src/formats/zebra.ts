import type { Collector } from '../collector';
import type { Units } from '../raw-read';
import { type Fields, type Format, fieldsOf, isFields } from './format';

/** Zebra's `channel` is a frequency, and no index. */
const UNITS: Units = { frequency: 'mhz', phase: 'signed-degrees', rssi: 'dbm' };
const MODES: unknown[] = ['SIMPLE', 'INVENTORY', 'PORTAL', 'CONVEYOR', 'CUSTOM'];

function isTagEvent(message: Fields): boolean {
  return 'idHex' in fieldsOf(message.data) || MODES.includes(message.type);
}

/** A TID begins with E0 or E2. After a whole 96-bit EPC, it is taken for one however it begins. */
const TID_AT_END = /(?<=[\da-f]{4})e[02][\da-f]{22}$|(?<=[\da-f]{24})[\da-f]{24}$/i;

/** With FastID, a tag's 96-bit TID follows its EPC. */
function epcOf({ idHex, format }: Fields): unknown {
  const hasTid = typeof format === 'string' && format.toLowerCase() === 'fastid';
  return hasTid && typeof idHex === 'string' ? idHex.replace(TID_AT_END, '') : idHex;
}

/** The Zebra IoT Connector. Heartbeats and other management events name a `component`. */
export const zebra: Format = {
  name: 'Zebra IoT Connector',
  antennaCure: 'Add ANTENNA to tagMetaData in the reader.',
  recognises: (message) => isFields(message.data) && (isTagEvent(message) || 'component' in message),
  decode(message: Fields, out: Collector): void {
    if (!isTagEvent(message)) return;
    const tag = fieldsOf(message.data);
    const raw = {
      epc: epcOf(tag),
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
