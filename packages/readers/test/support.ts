import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../../../test/support/command';
import { type Decoded, decodeMessage, type MessageOptions, openRecording, type RecordingOptions } from '../src';

export const ARRIVAL_US = Date.UTC(2026, 0, 1) * 1000;
export const HOP_TABLE_MHZ = [915.25, 903.75, 926.25];

const folder = scratch();
let files = 0;

export function fileWith(contents: string | Uint8Array): string {
  const path = join(folder, `${files++}.csv`);
  writeFileSync(path, contents);
  return path;
}

/** Decodes text, or a value as JSON, as if it came on the topic of a reader named `dock`. */
export function decode(message: unknown, options: Partial<MessageOptions> = {}): Decoded {
  const payload = Buffer.from(typeof message === 'string' ? message : JSON.stringify(message));
  const settingsOf = () => ({ hopTableMhz: HOP_TABLE_MHZ });
  return decodeMessage(payload, { reader: 'dock', arrivalUs: ARRIVAL_US, settingsOf, ...options });
}

export async function readAll(contents: string | Uint8Array, options?: RecordingOptions) {
  const recording = await openRecording(fileWith(contents), options);
  const batches: Decoded[] = [];
  for await (const batch of recording.batches()) batches.push(batch);
  return {
    reads: batches.flatMap(({ reads }) => reads),
    rejected: batches.flatMap(({ rejected }) => rejected),
    format: [...recording.formats].join(', '),
    notes: [...recording.notes].join(' '),
  };
}

export const PLAIN = {
  epc: '3000AB',
  reader: 'gate',
  antenna: 2,
  time: '2026-03-01T08:00:00.120Z',
  frequencyMhz: 903.75,
  phaseRad: 1.5,
  rssiDbm: -61.5,
};
export const TIME_US = Date.UTC(2026, 2, 1, 8, 0, 0, 120) * 1000;

/** One read in each vendor's words: tag 3000FBFF on port 2 at 903.75 MHz, a quarter of a turn, -61 dBm. */
export const VENDORS = {
  impinj: {
    timestamp: '2026-03-01T08:00:00.120000999Z',
    eventType: 'tagInventory',
    tagInventoryEvent: { epc: 'MAD7_w==', antennaPort: 2, peakRssiCdbm: -6100, frequency: 903750, phaseAngle: 90 },
  },
  zebra: {
    type: 'CUSTOM',
    timestamp: '2026-03-01T02:00:00.120-0600',
    data: { idHex: '3000fbff', antenna: 2, channel: 903.75, peakRssi: -61, phase: 90 },
  },
  sllurp: {
    EPC: "b'3000fbff'",
    AntennaID: 2,
    ChannelIndex: 2,
    PeakRSSI: -60,
    ImpinjPeakRSSI: -6100,
    ImpinjRFPhaseAngle: 1024,
    LastSeenTimestampUTC: TIME_US,
  },
  smartReader: {
    tag_reads: [
      { epc: '3000FBFF', firstSeenTimestamp: TIME_US, antennaPort: 2, peakRssi: -61, rfPhase: 90, frequency: 903750 },
    ],
  },
  edgex: {
    TagReportData: [
      {
        EPC96: { EPC: null },
        EPCData: { EPC: 'MAD7/w==' },
        AntennaID: 2,
        PeakRSSI: -60,
        ChannelIndex: 2,
        FirstSeenUTC: TIME_US,
        LastSeenUTC: null,
        Custom: [
          { VendorID: 25882, Subtype: 56, Data: 'BAA=' },
          { VendorID: 25882, Subtype: 57, Data: '6Cw=' },
        ],
      },
    ],
  },
  thingMagic: { epc: "b'3000FBFF'", antenna: 2, rssi: -61, phase: 90, frequency: 903750, timestamp: TIME_US / 1e6 },
};

export const VENDOR_READ = {
  epc: '3000FBFF',
  reader: 'dock',
  antenna: 2,
  timeUs: TIME_US,
  frequencyMhz: 903.75,
  phaseRad: Math.PI / 2,
  rssiDbm: -61,
  distanceM: null,
};

/** From the formats that give the channel as an index. */
export const INDEXED_READ = { ...VENDOR_READ, channelIndex: 2 };

export function readFrom(vendor: string) {
  return ['sllurp', 'edgex'].includes(vendor) ? INDEXED_READ : VENDOR_READ;
}
