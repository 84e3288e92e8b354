import type { Collector } from '../collector';
import type { Units } from '../raw-read';
import { type Fields, type Format, fieldsOf, itemsOf } from './format';

const UNITS: Units = { time: 'us', frequency: 'khz', phase: 'degrees', rssi: 'dbm' };

/** Impinj's SmartReader application. */
export const smartReader: Format = {
  name: 'Impinj SmartReader',
  antennaCure: 'Turn on includeAntennaPort in SmartReader.',
  recognises: (message) => 'tag_reads' in message,
  decode(message: Fields, out: Collector): void {
    for (const item of itemsOf(message.tag_reads)) {
      const tag = fieldsOf(item);
      if (tag.isHeartBeat === true || tag.isInventoryStatus === true) continue;
      const raw = {
        epc: tag.epc,
        reader: message.readerName,
        antenna: tag.antennaPort,
        time: tag.firstSeenTimestamp,
        frequency: tag.frequency,
        phase: tag.rfPhase,
        rssi: tag.peakRssi,
      };
      out.add(raw, UNITS, item);
    }
  },
};
