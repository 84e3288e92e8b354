import type { ScanRead } from '../scan';

/** No passive tag answers outside this. Readers send 0 or −128 for "not measured". */
const POSSIBLE_DBM = { low: -120, high: 0 };
/** Noise moves a real RSSI by a step within this many reads, and echoes do within this many channels. */
const ENOUGH = { reads: 150, channels: 10 };

/** Whether the RSSI has one value where a real one would have several. */
export function isStuck(reads: readonly ScanRead[]): boolean {
  const heard = reads.filter(({ rssiDbm }) => rssiDbm !== null);
  const valueDbm = heard[0]?.rssiDbm ?? null;
  if (valueDbm === null || heard.some(({ rssiDbm }) => rssiDbm !== valueDbm)) return false;
  if (valueDbm >= POSSIBLE_DBM.high || valueDbm <= POSSIBLE_DBM.low) return true;
  return heard.length >= ENOUGH.reads || new Set(heard.map(({ frequencyMhz }) => frequencyMhz)).size >= ENOUGH.channels;
}
