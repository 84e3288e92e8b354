/** Every message that tagrange sends, but for the ROSpec. None of them sets the region, or is saved in the reader. */
import { impinjParameter, message, parameter, u8, u16, u32 } from '../wire/encode';
import type { Message } from '../wire/frames';
import { IMPINJ, IMPINJ_VENDOR, MESSAGE, PARAMETER } from '../wire/numbers';

export const RO_SPEC_ID = 1;
/** Each end gives the connection up after this many keepalives have gone missing. */
export const MISSED_KEEPALIVES = 3;
const ALL = 0;
const NO_RESET = u8(0);
const PERIODIC = 1;
const EXCEPTION_EVENTS = 4;
const ANTENNA_EVENTS = 8;

export const GET_CAPABILITIES = message(MESSAGE.getCapabilities, u8(ALL));
export const GET_CONFIG = message(MESSAGE.getConfig, u16(ALL), u8(ALL), u16(ALL), u16(ALL));
export const DELETE_RO_SPECS = message(MESSAGE.deleteRoSpec, u32(ALL));
export const DELETE_ACCESS_SPECS = message(MESSAGE.deleteAccessSpec, u32(ALL));
export const ENABLE_RO_SPEC = message(MESSAGE.enableRoSpec, u32(RO_SPEC_ID));
export const RELEASE_REPORTS = message(MESSAGE.enableEventsAndReports);
export const KEEPALIVE_ACK = message(MESSAGE.keepaliveAck);
export const CLOSE_CONNECTION = message(MESSAGE.closeConnection);
export const ENABLE_IMPINJ = message(MESSAGE.custom, u32(IMPINJ_VENDOR), u8(IMPINJ.enableExtensions), u32(0));

/** Without this, a reader whose cable was cut may stay busy with the dead connection. */
export const MONITOR_LINK = message(
  MESSAGE.setConfig,
  NO_RESET,
  impinjParameter(IMPINJ.linkMonitor, u16(1), u16(MISSED_KEEPALIVES)),
);

export function askForEvents(keepaliveMs: number): Message {
  const events = [EXCEPTION_EVENTS, ANTENNA_EVENTS].map((event) =>
    parameter(PARAMETER.eventState, u16(event), u8(0x80)),
  );
  return message(
    MESSAGE.setConfig,
    NO_RESET,
    parameter(PARAMETER.eventSpec, ...events),
    parameter(PARAMETER.keepaliveSpec, u8(PERIODIC), u32(keepaliveMs)),
  );
}
