export { antennaSettings } from './antenna';
export { DEFAULT_CONFIG_FILE, loadSettings } from './load';
export { isLoopback } from './loopback';
export { parseSettings } from './parse';
export type { AntennaEntry, ReaderSettings, Settings } from './schema';
