import type { Settings } from './schema';
import type { AntennaEntry } from './sections/antenna';

/** What the config says of one antenna, or the defaults for one that it does not list. */
export function antennaSettings(
  settings: Settings,
  readerName: string,
  port: number,
): AntennaEntry & { slopeSign?: 1 | -1 } {
  const reader = settings.readers.find(({ name }) => name === readerName);
  const antenna = reader?.antennas.find((entry) => entry.port === port);
  return { port, fixedPath: false, referenceTags: [], ...antenna, slopeSign: reader?.slopeSign };
}
