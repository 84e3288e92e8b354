/** What the simulated reader says, written as hexadecimal text. */
import type { Read } from '@tagrange/contract';
import type { Device } from './device';

export const IMPINJ = 25_882;
/** Index 1 is 10 dBm, and each step adds a quarter, as on a Speedway. */
export const POWER_LEVELS = 81;
export const HOP_TABLE_ID = 1;

export function hex(value: number, bytes: number): string {
  return BigInt.asUintN(8 * bytes, BigInt(Math.round(value)))
    .toString(16)
    .padStart(2 * bytes, '0');
}

export function tlv(type: number, ...parts: string[]): string {
  const body = parts.join('');
  return hex(type, 2) + hex(4 + body.length / 2, 2) + body;
}

function text(value: string): string {
  return hex(Buffer.byteLength(value), 2) + Buffer.from(value).toString('hex');
}

export function frame(type: number, id: number, body: string): Buffer {
  return Buffer.from(hex(1024 + type, 2) + hex(10 + body.length / 2, 4) + hex(id, 4) + body, 'hex');
}

export function llrpStatus(code: number = 0, description: string = ''): string {
  return tlv(287, hex(code, 2), text(description));
}

export function notification(device: Device, event: string): string {
  return tlv(246, tlv(device.hasClock ? 128 : 129, hex(device.stampUs(device.nowUs()), 8)), event);
}

export function capabilities({ isImpinj, hasClock, hops, ports, tableMhz }: Device): string {
  const general = [
    hex(ports.length, 2) + (hasClock ? '4000' : '0000') + hex(isImpinj ? IMPINJ : 0, 4) + hex(1, 4) + text('simulated'),
    tlv(139, '00010000'),
    tlv(141, '00000000'),
    ...ports.map((port) => tlv(140, hex(port, 2), '000101')),
  ];
  const powers = Array.from({ length: POWER_LEVELS }, (_, i) => tlv(145, hex(i + 1, 2), hex(1000 + 25 * i, 2)));
  const table = hex(tableMhz.length, 2) + tableMhz.map((mhz) => hex(1000 * mhz, 4)).join('');
  const frequencies = hops
    ? tlv(146, '80', tlv(147, hex(HOP_TABLE_ID, 1), '00', table))
    : tlv(146, '00', tlv(148, table));
  return tlv(137, ...general) + tlv(143, '0000', hops ? '0001' : '0002', tlv(144, ...powers, frequencies));
}

export function configuration({ ports, hops, isPlugged }: Device): string {
  const transmitter = tlv(224, hex(hops ? HOP_TABLE_ID : 0, 2), hex(hops ? 0 : 1, 2), hex(POWER_LEVELS, 2));
  return [
    ...ports.map((port) => tlv(221, isPlugged(port) ? '80' : '00', hex(port, 2), '0000')),
    ...ports.map((port) => tlv(222, hex(port, 2), transmitter)),
    tlv(226, '00'),
  ].join('');
}

/** Which parts of a read the client asked for. */
export interface Content {
  /** The TagReportContentSelector's bits. */
  flags: number;
  phase: boolean;
  fineRssi: boolean;
}

export function tagReport(device: Device, read: Read, { flags, phase, fineRssi }: Content): string {
  const { epc, antenna, timeUs, frequencyMhz, phaseRad, rssiDbm } = read;
  const wanted = (bit: number, part: string): string => (flags & (0x8000 >> bit) ? part : '');
  const custom = (subtype: number, value: number): string => tlv(1023, hex(IMPINJ, 4), hex(subtype, 4), hex(value, 2));
  const time = hex(device.stampUs(timeUs), 8);
  return tlv(
    240,
    epc.length === 24 ? `8d${epc}` : tlv(241, hex(4 * epc.length, 2), epc.length % 2 ? `${epc}0` : epc),
    wanted(3, `81${hex(antenna, 2)}`),
    wanted(5, `86${hex(rssiDbm ?? 0, 1)}`),
    wanted(4, `87${hex(device.tableMhz.indexOf(frequencyMhz ?? 0) + 1, 2)}`),
    wanted(6, (device.hasClock ? '82' : '83') + time),
    wanted(7, (device.hasClock ? '84' : '85') + time),
    wanted(8, '880001'),
    phase ? custom(56, Math.round(((phaseRad ?? 0) / Math.PI) * 2048) % 4096) : '',
    fineRssi ? custom(57, 100 * (rssiDbm ?? 0)) : '',
  );
}
