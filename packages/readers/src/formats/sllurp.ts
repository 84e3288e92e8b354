import type { Collector } from '../collector';
import type { Units } from '../raw-read';
import { isAbsent } from '../values/bad-value';
import { type Fields, type Format, fieldsOf } from './format';

const COARSE_UNITS: Units = { time: 'us', phase: 'steps-4096', rssi: 'dbm' };
const FINE_UNITS: Units = { ...COARSE_UNITS, rssi: 'cdbm' };
const LLRP_KEYS = ['ChannelIndex', 'TagSeenCount', 'LastSeenTimestampUTC', 'FirstSeenTimestampUTC'];

/** Old versions wrap each number in a tuple of one. */
function unwrap(value: unknown): unknown {
  return Array.isArray(value) && value.length === 1 ? value[0] : value;
}

/** A tag report of the sllurp library. */
export const sllurp: Format = {
  name: 'sllurp',
  antennaCure:
    '"sllurp inventory" never asks for AntennaID: read one antenna at a time and import with --antenna, or let tagrange connect to the reader itself.',
  recognises: (tag) => 'EPC-96' in tag || (('EPC' in tag || 'EPCData' in tag) && LLRP_KEYS.some((key) => key in tag)),
  decode(tag: Fields, out: Collector): void {
    const fineRssi = unwrap(tag.ImpinjPeakRSSI);
    const raw = {
      epc: unwrap(tag.EPC ?? tag['EPC-96'] ?? fieldsOf(tag.EPCData).EPC),
      reader: tag.reader,
      antenna: unwrap(tag.AntennaID),
      time: unwrap(tag.LastSeenTimestampUTC ?? tag.FirstSeenTimestampUTC),
      channelIndex: unwrap(tag.ChannelIndex),
      phase: unwrap(tag.ImpinjRFPhaseAngle ?? tag.ImpinjPhase),
      rssi: isAbsent(fineRssi) ? unwrap(tag.PeakRSSI) : fineRssi,
      readCount: unwrap(tag.TagSeenCount),
    };
    out.add(raw, isAbsent(fineRssi) ? COARSE_UNITS : FINE_UNITS, tag);
  },
};
