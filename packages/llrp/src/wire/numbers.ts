/** The numbers that LLRP 1.0.1 and Impinj's extensions give to the things that tagrange uses. */

export const MESSAGE = {
  getCapabilities: 1,
  getConfig: 2,
  setConfig: 3,
  closeConnection: 14,
  addRoSpec: 20,
  deleteRoSpec: 21,
  enableRoSpec: 24,
  deleteAccessSpec: 41,
  report: 61,
  keepalive: 62,
  event: 63,
  enableEventsAndReports: 64,
  keepaliveAck: 72,
  error: 100,
  custom: 1023,
} as const;

/** Types below 128 are sent without a length. */
export const PARAMETER = {
  antennaId: 1,
  firstSeenUtc: 2,
  firstSeenUptime: 3,
  peakRssi: 6,
  channelIndex: 7,
  seenCount: 8,
  epc96: 13,
  uptime: 129,
  generalCapabilities: 137,
  regulatoryCapabilities: 143,
  uhfBandCapabilities: 144,
  powerLevel: 145,
  frequencyInformation: 146,
  hopTable: 147,
  fixedFrequencyTable: 148,
  roSpec: 177,
  roBoundary: 178,
  roStartTrigger: 179,
  roStopTrigger: 182,
  aiSpec: 183,
  aiStopTrigger: 184,
  inventoryParameters: 186,
  keepaliveSpec: 220,
  antennaProperties: 221,
  antennaConfiguration: 222,
  transmitter: 224,
  eventsAndReports: 226,
  reportSpec: 237,
  contentSelector: 238,
  tagReport: 240,
  epcData: 241,
  eventSpec: 244,
  eventState: 245,
  eventData: 246,
  overflowEvent: 251,
  exceptionEvent: 252,
  antennaEvent: 255,
  connectionAttemptEvent: 256,
  connectionCloseEvent: 257,
  status: 287,
  inventoryCommand: 330,
  singulationControl: 336,
  custom: 1023,
} as const;

/** By type, the size of each parameter that is sent without a length. One that is not here cannot be skipped. */
export const FIXED_BYTES = [undefined, 2, 8, 8, 8, 8, 1, 2, 2, 4, 2, 2, 2, 12, 2, 2, 4, 2, 4, 2, 2];

export const IMPINJ_VENDOR = 25_882;

/** Subtypes. The first is of a message, and the rest are of parameters. */
export const IMPINJ = {
  enableExtensions: 21,
  searchMode: 23,
  fixedFrequencyList: 26,
  linkMonitor: 38,
  contentSelector: 50,
  enablePhase: 52,
  enablePeakRssi: 53,
  phase: 56,
  peakRssi: 57,
} as const;
