import type { Capabilities } from '../messages/capabilities';
import type { Config, Transmitter } from '../messages/config';
import { ALL_PORTS, type Plan } from '../messages/ro-spec';
import { Fault, type Target } from './target';

/** The ROSpec that names them all must fit its 16-bit length. */
const MAX_PORTS = 256;
const UNKNOWN_POWER = -1;
const MAX_LISTED_CHANNELS = 50;

/** The strongest level that is not above the wish. */
function powerIndex({ powerLevels }: Capabilities, wishDbm: number): number {
  const levels = powerLevels.toSorted((a, b) => b.powerDbm - a.powerDbm);
  const level = levels.find(({ powerDbm }) => powerDbm <= wishDbm);
  if (level && wishDbm <= levels[0].powerDbm) return level.index;
  const range =
    levels.length > 0 ? `from ${levels.at(-1)?.powerDbm} to ${levels[0].powerDbm} dBm` : 'at no level that it names';
  throw new Fault(`powerDbm is ${wishDbm}, but the reader transmits ${range}. Change powerDbm, or leave it out.`);
}

function portsOf({ ports, antennas = [] }: Target, capabilities: Capabilities): number[] {
  const count = Math.min(capabilities.ports, MAX_PORTS);
  const missing = ports?.find((port) => port > count);
  if (missing) throw new Fault(`The reader has no antenna port ${missing}; its ports are 1 to ${count}. Change ports.`);
  if (ports) return [...new Set(ports)];
  return antennas.length > 0 ? Array.from({ length: count }, (_, i) => i + 1) : [ALL_PORTS];
}

/** What the reader transmits on a port unless it is told otherwise. */
export function ownTransmitter(port: number, { tables }: Capabilities, { transmitters }: Config): Transmitter {
  const [any] = transmitters.values();
  return (
    transmitters.get(port) ?? any ?? { hopTableId: tables[0]?.id ?? 0, channelIndex: 1, powerIndex: UNKNOWN_POWER }
  );
}

/** The plans to offer the reader, from the best to the plainest. */
export function plansFor(target: Target, capabilities: Capabilities, config: Config, hasExtensions: boolean): Plan[] {
  const antennas = portsOf(target, capabilities).map((port) => {
    const wishDbm = target.antennas?.find((antenna) => antenna.port === port)?.powerDbm ?? target.powerDbm;
    if (wishDbm === undefined) return { port };
    return {
      port,
      transmitter: { ...ownTransmitter(port, capabilities, config), powerIndex: powerIndex(capabilities, wishDbm) },
    };
  });
  const plain = { antennas, dualTarget: false, phase: false };
  if (!hasExtensions) return [plain];
  const full = { antennas, dualTarget: true, phase: true };
  const fixedMhz = capabilities.hops ? [] : (capabilities.tables[0]?.channelsMhz ?? []);
  const channelIndexes = fixedMhz.slice(0, MAX_LISTED_CHANNELS).map((_, i) => i + 1);
  return [...(channelIndexes.length > 1 ? [{ ...full, channelIndexes }] : []), full, { ...full, phase: false }, plain];
}
