import type { Read } from '@tagrange/contract';
import type { Device } from './device';
import { type Element, inside, Objection } from './grammar';
import { type Content, HOP_TABLE_ID, POWER_LEVELS } from './replies';

/** A reader has time for only so many tags in one dwell. The rest wait their turn. */
const LINKS_PER_DWELL = 200;
/** A Speedway's own report: antenna, RSSI and first time. */
const DEFAULT_FLAGS = 0x1600;
const DUAL_TARGET = 2;
const CHANNEL_LIST = 2;

interface Port {
  port: number;
  /** Below full power. */
  lossDb: number;
  /** Undefined while hopping. */
  channelsMhz?: number[];
  /** Whether a tag that has answered answers again. */
  repeats: boolean;
}

/** A ROSpec, carried out as it was written. */
export interface Inventory {
  id: number;
  content: Content;
  /** The reads that it reports of one dwell. */
  dwell(startUs: number): Read[];
}

function demand(isSound: unknown, complaint: string): void {
  if (!isSound) throw new Objection(301, complaint);
}

function portOf(device: Device, port: number, configurations: Element[]): Port {
  const own = configurations.find(({ fields }) => fields.antenna === port || fields.antenna === 0);
  const part = (name: string): Element | undefined => own && inside(own, name)[0];
  const { hopTable = HOP_TABLE_ID, channel = 1, power = POWER_LEVELS } = part('RFTransmitter')?.fields ?? {};
  demand(power >= 1 && power <= POWER_LEVELS, 'TransmitPower is out of range');
  demand(!device.hops || hopTable === HOP_TABLE_ID, 'HopTableID is out of range');
  const list = part('ImpinjFixedFrequencyList');
  demand(!(list && device.hops), 'a fixed frequency is not allowed in this region');
  const indexes = list?.fields.mode === CHANNEL_LIST ? list.list : [channel];
  const channelsMhz = device.hops ? undefined : indexes.map((index) => device.tableMhz[index - 1]);
  demand(channelsMhz?.every(Boolean) ?? true, 'ChannelIndex is out of range');
  const session = (part('C1G2SingulationControl')?.fields.flags ?? 0x40) >> 6;
  const repeats = session === 0 || part('ImpinjInventorySearchMode')?.fields.mode === DUAL_TARGET;
  return { port, lossDb: (POWER_LEVELS - power) / 4, channelsMhz, repeats };
}

export function planInventory(device: Device, spec: Element): Inventory {
  const part = (name: string): Element | undefined => inside(spec, name)[0];
  demand(spec.fields.id > 0 && spec.fields.state === 0, 'a new ROSpec needs an ID, and must be disabled');
  demand(part('InventoryParameterSpec')?.fields.protocol === 1, 'the air protocol must be C1G2');
  const asked = part('AISpec')?.list ?? [];
  const numbers = asked.includes(0) ? device.ports : asked;
  demand(numbers.length > 0 && numbers.every((port) => device.ports.includes(port)), 'AntennaIDs is out of range');
  const ports = numbers.map((port) => portOf(device, port, inside(spec, 'AntennaConfiguration')));
  const { trigger = 2, n = 1 } = part('ROReportSpec')?.fields ?? {};
  const reportsEach = part('ROSpecStartTrigger')?.fields.type === 1 && trigger !== 0 && n === 1;
  const answered = new Set<string>();
  let turn = 0;

  function dwell(startUs: number): Read[] {
    const plugged = reportsEach ? ports.filter(({ port }) => device.isPlugged(port)) : [];
    const links = [...device.tags].flatMap((tag) => plugged.map((port) => ({ tag, ...port })));
    const reads: Read[] = [];
    for (let left = Math.min(links.length, LINKS_PER_DWELL); left > 0; left--) {
      const { tag, port, lossDb, channelsMhz, repeats } = links[turn++ % links.length];
      const [epc, positionM] = tag;
      const durationS = device.site.options.dwellS;
      for (const read of device.site.scan({ epc, antenna: port, positionM, startUs, durationS })) {
        if (channelsMhz?.includes(read.frequencyMhz ?? 0) === false || (!repeats && answered.has(epc))) continue;
        answered.add(epc);
        reads.push({ ...read, rssiDbm: (read.rssiDbm ?? 0) - lossDb });
      }
    }
    return reads.sort((a, b) => a.timeUs - b.timeUs);
  }

  const content = {
    flags: part('TagReportContentSelector')?.fields.flags ?? DEFAULT_FLAGS,
    phase: part('ImpinjEnableRFPhaseAngle')?.fields.mode === 1,
    fineRssi: part('ImpinjEnablePeakRSSI')?.fields.mode === 1,
  };
  return { id: spec.fields.id, content, dwell };
}
