import type { Collector } from '../collector';
import { parseShallowJson } from '../json/nesting';
import type { Units } from '../raw-read';
import { fromBase64 } from '../values/names';
import { type Fields, type Format, fieldsOf, itemsOf } from './format';

const COARSE_UNITS: Units = { epc: 'base64', time: 'us', phase: 'steps-4096', rssi: 'dbm' };
const FINE_UNITS: Units = { ...COARSE_UNITS, rssi: 'cdbm' };
const IMPINJ_VENDOR_ID = 25_882;
const PHASE_SUBTYPE = 56;
const RSSI_SUBTYPE = 57;

function isId(value: unknown, id: number): boolean {
  return value === id || value === String(id);
}

/** The two bytes of an Impinj extension: undefined if it is absent, and null if it is damaged. */
function extension(tag: Fields, subtype: number): Buffer | null | undefined {
  const custom = itemsOf(tag.Custom)
    .map(fieldsOf)
    .find((entry) => isId(entry.VendorID, IMPINJ_VENDOR_ID) && isId(entry.Subtype, subtype));
  if (!custom) return undefined;
  const bytes = fromBase64(custom.Data);
  return bytes?.length === 2 ? bytes : null;
}

function decodeReport(report: Fields, reader: unknown, out: Collector): void {
  for (const item of itemsOf(report.TagReportData)) {
    const tag = fieldsOf(item);
    const phase = extension(tag, PHASE_SUBTYPE);
    const fineRssi = extension(tag, RSSI_SUBTYPE);
    if (phase === null || fineRssi === null) {
      out.reject('The Data of an Impinj phase or RSSI extension is not two bytes in base64.', item);
      continue;
    }
    const raw = {
      epc: fieldsOf(tag.EPC96).EPC || fieldsOf(tag.EPCData).EPC,
      reader,
      antenna: tag.AntennaID,
      time: tag.LastSeenUTC ?? tag.FirstSeenUTC,
      channelIndex: tag.ChannelIndex,
      phase: phase?.readUInt16BE(),
      rssi: fineRssi ? fineRssi.readInt16BE() : tag.PeakRSSI,
      readCount: tag.TagSeenCount,
    };
    out.add(raw, fineRssi ? FINE_UNITS : COARSE_UNITS, item);
  }
}

/** The message bus wraps an event in a request, and that in an envelope, whose payload may be base64. */
function eventIn(message: Fields): Fields {
  const { payload = message.Payload ?? message } = message;
  const request = fieldsOf(typeof payload === 'string' ? parseShallowJson(String(fromBase64(payload))) : payload);
  return fieldsOf(request.event ?? request);
}

function isEvent(event: Fields): boolean {
  return Array.isArray(event.readings) && ('deviceName' in event || 'device' in event);
}

/** EdgeX's LLRP device service: a bare report, or an event whose readings hold reports. */
export const edgex: Format = {
  name: 'EdgeX',
  antennaCure: 'Turn on EnableAntennaID in the ROSpec.',
  recognises: (message) =>
    'TagReportData' in message || 'ReaderEventNotificationData' in message || isEvent(eventIn(message)),
  decode(message: Fields, out: Collector): void {
    if ('TagReportData' in message) {
      decodeReport(message, undefined, out);
      return;
    }
    const event = eventIn(message);
    for (const reading of itemsOf(event.readings).map(fieldsOf)) {
      const value = reading.objectValue ?? reading.value;
      const report = fieldsOf(typeof value === 'string' ? parseShallowJson(value) : value);
      if ('TagReportData' in report) decodeReport(report, event.deviceName ?? event.device, out);
      else if ((reading.resourceName ?? reading.name) === 'ROAccessReport') {
        out.reject('The ROAccessReport has no TagReportData.', reading);
      }
    }
  },
};
