export { type LlrpReaderOptions, type SimulatedLlrpReader, startLlrpReader } from './llrp/reader';
export { CHANNEL_PLANS_MHZ, CLUTTER, type SiteOptions } from './options';
export { randomSite } from './random-site';
export { type ScanRequest, type SimulatedSite, simulateSite } from './site';
