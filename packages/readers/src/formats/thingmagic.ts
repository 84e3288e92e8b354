import type { Collector } from '../collector';
import type { Units } from '../raw-read';
import type { Fields, Format } from './format';

/** The Mercury API gives phase modulo half a turn. */
const UNITS: Units = { time: 's', frequency: 'khz', phase: 'degrees-180', rssi: 'dbm' };

/** A ThingMagic read, under the attribute names of python-mercuryapi. */
export const thingMagic: Format = {
  name: 'ThingMagic',
  recognises: (tag) =>
    'epc' in tag &&
    (('read_count' in tag && !('time' in tag)) ||
      (typeof tag.timestamp === 'number' &&
        Number.isInteger(tag.phase) &&
        typeof tag.frequency === 'number' &&
        tag.frequency > 1e5)),
  decode(tag: Fields, out: Collector): void {
    const { epc, reader, antenna, timestamp, frequency, phase, rssi, read_count: readCount } = tag;
    out.add({ epc, reader, antenna, time: timestamp, frequency, phase, rssi, readCount }, UNITS, tag);
  },
};
