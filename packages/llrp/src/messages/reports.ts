import { all, Cursor } from '../wire/cursor';
import { IMPINJ, IMPINJ_VENDOR, PARAMETER } from '../wire/numbers';

const PHASE_STEPS = 4096;

/** A tag's reply as the reader tells it. Every part but the EPC is optional in LLRP. */
export interface TagReport {
  epc: string;
  antenna?: number;
  channelIndex?: number;
  timeUs?: number;
  uptimeUs?: number;
  rssiDbm?: number;
  phaseRad?: number;
  /** More than 1 if the reader merged replies. */
  count?: number;
}

function epcOf(body: Cursor, bits: number): string {
  return body
    .bytes(Math.ceil(bits / 8))
    .toString('hex')
    .slice(0, Math.ceil(bits / 4))
    .toUpperCase();
}

function decodeTag(data: Cursor): TagReport {
  const tag: TagReport = { epc: '' };
  for (const { type, body } of data.parameters()) {
    if (type === PARAMETER.epc96) tag.epc = epcOf(body, 96);
    else if (type === PARAMETER.epcData) tag.epc = epcOf(body, body.unsigned(2));
    else if (type === PARAMETER.antennaId) tag.antenna = body.unsigned(2);
    else if (type === PARAMETER.channelIndex) tag.channelIndex = body.unsigned(2);
    else if (type === PARAMETER.firstSeenUtc) tag.timeUs = body.microseconds();
    else if (type === PARAMETER.firstSeenUptime) tag.uptimeUs = body.microseconds();
    else if (type === PARAMETER.peakRssi) tag.rssiDbm ??= body.signed(1);
    else if (type === PARAMETER.seenCount) tag.count = body.unsigned(2);
    else if (type === PARAMETER.custom && body.unsigned(4) === IMPINJ_VENDOR) {
      const subtype = body.unsigned(4);
      if (subtype === IMPINJ.phase) tag.phaseRad = (body.unsigned(2) * 2 * Math.PI) / PHASE_STEPS;
      else if (subtype === IMPINJ.peakRssi) tag.rssiDbm = body.signed(2) / 100;
    }
  }
  return tag;
}

export function decodeReport(bytes: Buffer): TagReport[] {
  return all(new Cursor(bytes).parameters(), PARAMETER.tagReport).map(decodeTag);
}
