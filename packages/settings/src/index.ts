export { antennaSettings } from './antenna';
export * from './layout';
export { DEFAULT_CONFIG_FILE, loadSettings } from './load';
export { isLoopback } from './loopback';
export { parseSettings } from './parse';
export type { Settings } from './schema';
export type { AntennaEntry } from './sections/antenna';
export { type ReaderSettings, splitAddress } from './sections/reader';
