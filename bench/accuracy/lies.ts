/** Real scans whose signal is made to lie, as a reader's fault or setting would make it. */
import type { MeasuredScan, ScanRead } from '@tagrange/ranging';
import { looksAt } from './unseen';

function withRssi(scan: MeasuredScan, change: (rssiDbm: number) => number): MeasuredScan {
  return { ...scan, reads: scan.reads.map((read) => ({ ...read, rssiDbm: change(Number(read.rssiDbm)) })) };
}

/** One report a second, with the last read's channel and phase, and the strongest read's RSSI. */
function merged(scan: MeasuredScan): MeasuredScan {
  const reports = looksAt(scan, 1).map(
    ({ reads }): ScanRead => ({
      ...reads[reads.length - 1],
      rssiDbm: Math.max(...reads.map(({ rssiDbm }) => Number(rssiDbm))),
      readCount: reads.length,
    }),
  );
  return { ...scan, reads: reports };
}

/** Five ways to hear another tag only now and then. */
function strays(scan: MeasuredScan, count: number): MeasuredScan[] {
  const stride = Math.floor(scan.reads.length / count);
  return Array.from({ length: 5 }, (_, way) => ({
    ...scan,
    epc: 'FF',
    reads: Array.from({ length: count }, (_, i) => scan.reads[i * stride + Math.floor((way * stride) / 5)]),
  }));
}

export const LIES = {
  'RSSI stuck': (scan) => [withRssi(scan, () => 0), withRssi(scan, () => -50)],
  'reads merged': (scan) => [merged(scan)],
  'RSSI 6 dB off': (scan) => [withRssi(scan, (dbm) => dbm - 6), withRssi(scan, (dbm) => dbm + 6)],
  'a stray with 6 reads': (scan) => strays(scan, 6),
  'a stray with 20 reads': (scan) => strays(scan, 20),
} satisfies Record<string, (scan: MeasuredScan) => MeasuredScan[]>;
