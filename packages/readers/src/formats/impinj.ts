import type { Collector } from '../collector';
import type { Units } from '../raw-read';
import { isAbsent } from '../values/bad-value';
import { type Fields, type Format, fieldsOf, isFields } from './format';

const HEX_UNITS: Units = { frequency: 'khz', phase: 'degrees', rssi: 'cdbm', power: 'cdbm' };
const BASE64_UNITS: Units = { ...HEX_UNITS, epc: 'base64' };
const EVENT_TYPES = [
  'tagInventory',
  'overflow',
  'inventoryStatus',
  'antennaConnected',
  'antennaDisconnected',
  'antennaActivation',
];

function decodeTag(message: Fields, out: Collector): void {
  const tag = fieldsOf(message.tagInventoryEvent);
  const hasHex = !isAbsent(tag.epcHex);
  const raw = {
    epc: hasHex ? tag.epcHex : tag.epc,
    reader: message.hostname,
    antenna: tag.antennaPort,
    // The event's own timestamp is when it was queued.
    time: tag.lastSeenTime ?? message.timestamp,
    frequency: tag.frequency,
    phase: tag.phaseAngle,
    rssi: tag.peakRssiCdbm,
    power: tag.transmitPowerCdbm,
  };
  out.add(raw, hasHex ? HEX_UNITS : BASE64_UNITS, message);
}

function decodeOverflow(message: Fields, out: Collector): void {
  const purged = fieldsOf(message.overflowEvent).eventsPurged;
  if (typeof purged === 'number' && Number.isInteger(purged) && purged >= 0 && purged < 2 ** 31) out.lose(purged);
  else out.reject('The reader overflowed and lost reads, but eventsPurged does not say how many.', message);
}

/** The body's key is the type plus `Event`. That shape also finds the types that newer firmware adds. */
function eventTypeOf(message: Fields): string | undefined {
  const { eventType } = message;
  if (typeof eventType !== 'string') return EVENT_TYPES.find((type) => `${type}Event` in message);
  return EVENT_TYPES.includes(eventType) || `${eventType}Event` in message ? eventType : undefined;
}

/** The IoT device interface of the Impinj R700. */
export const impinj: Format = {
  name: 'Impinj IoT events',
  antennaCure: 'Turn on antennaPort in the reader.',
  recognises: (message) => 'tagInventoryEvent' in message || eventTypeOf(message) !== undefined,
  decode(message: Fields, out: Collector): void {
    if (isFields(message.tagInventoryEvent) || eventTypeOf(message) === 'tagInventory') decodeTag(message, out);
    else if (eventTypeOf(message) === 'overflow') decodeOverflow(message, out);
  },
};
