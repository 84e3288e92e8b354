import type { Collector } from '../collector';
import { chooseFields, recogniseField } from '../field-names';
import { PARTS, type RawRead, type Units } from '../raw-read';
import { isAbsent } from '../values/bad-value';
import type { Fields, Format } from './format';

const UNITS: Units = { frequency: 'mhz', phase: 'radians', rssi: 'dbm' };
/** Each new key is matched against every known name, which is slow. */
const MAX_KEYS = 200;

function add(raw: RawRead, units: Units, message: Fields, out: Collector): void {
  // Given its time of arrival, a message that is delivered twice would be stored twice.
  if (isAbsent(raw.time)) out.reject('The read has no time.', message);
  else out.add(raw, units, message);
}

/** tagrange's own format, with all its keys. */
export const plain: Format = {
  name: 'plain JSON',
  recognises: (message) =>
    'phaseRad' in message &&
    'frequencyMhz' in message &&
    'epc' in message &&
    'time' in message &&
    'rssiDbm' in message &&
    'antenna' in message,
  decode(message: Fields, out: Collector): void {
    const raw = {
      epc: message.epc,
      reader: message.reader,
      antenna: message.antenna,
      time: message.time,
      frequency: message.frequencyMhz,
      channelIndex: message.channelIndex,
      phase: message.phaseRad,
      rssi: message.rssiDbm,
      readCount: message.readCount,
      power: message.powerDbm,
      distance: message.distanceM,
      x: message.xM ?? message.x_m,
      y: message.yM ?? message.y_m,
    };
    add(raw, UNITS, message, out);
  },
};

/** The same with keys left out, or spelled as a CSV's columns may be. */
export const looselyPlain: Format = {
  name: plain.name,
  recognises(message: Fields): boolean {
    const keys = Object.keys(message);
    return keys.length <= MAX_KEYS && keys.some((key) => recogniseField(key)?.part === 'epc');
  },
  decode(message: Fields, out: Collector): void {
    const keys = Object.keys(message);
    const { places, units } = chooseFields(keys);
    const raw: RawRead = {};
    for (const part of PARTS) {
      const place = places[part];
      if (place !== undefined) raw[part] = message[keys[place]];
    }
    add(raw, units, message, out);
  },
};
