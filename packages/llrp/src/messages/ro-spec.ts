/** The ROSpec, which tells a reader how to look for tags and what to report. */
import { impinjParameter, message, parameter, u8, u16, u16List, u32 } from '../wire/encode';
import type { Message } from '../wire/frames';
import { IMPINJ, MESSAGE, PARAMETER } from '../wire/numbers';
import type { Transmitter } from './config';
import { RO_SPEC_ID } from './requests';

export const ALL_PORTS = 0;
const START_AT_ONCE = 1;
const NEVER_STOP = [u8(0), u32(0)];
const GEN2 = 1;
/** In session 0 a tag forgets that it has answered when the field drops, and other readers cannot silence it. */
const SESSION = 0;
/** Only a first guess, which the reader adapts. */
const TAG_POPULATION = 32;
/** The reader turns tags from A to B and back, so still ones keep answering. */
const DUAL_TARGET = 2;
const CHANNEL_LIST = 2;
const AFTER_N_TAGS = 2;
/** Antenna, channel, RSSI, first time and count, which are bits 3, 4, 5, 6 and 8 from the top. */
const CONTENT = 0b0001_1110_1000_0000;
const ON = u16(1);

export interface Plan {
  /** Without a transmitter, the reader keeps its own settings. */
  antennas: { port: number; transmitter?: Transmitter }[];
  /** Impinj's dual-target search. */
  dualTarget: boolean;
  /** Impinj's phase and fine RSSI. */
  phase: boolean;
  /** The channels that an Impinj reader that does not hop should take in turn. */
  channelIndexes?: number[];
}

function antennaConfiguration({ port, transmitter }: Plan['antennas'][number], plan: Plan): Buffer {
  const { dualTarget, channelIndexes } = plan;
  return parameter(
    PARAMETER.antennaConfiguration,
    u16(port),
    transmitter &&
      parameter(
        PARAMETER.transmitter,
        u16(transmitter.hopTableId),
        u16(transmitter.channelIndex),
        u16(transmitter.powerIndex),
      ),
    parameter(
      PARAMETER.inventoryCommand,
      u8(0),
      parameter(PARAMETER.singulationControl, u8(SESSION << 6), u16(TAG_POPULATION), u32(0)),
      dualTarget && impinjParameter(IMPINJ.searchMode, u16(DUAL_TARGET)),
      channelIndexes && impinjParameter(IMPINJ.fixedFrequencyList, u16(CHANNEL_LIST), u16(0), u16List(channelIndexes)),
    ),
  );
}

export function addRoSpec(plan: Plan): Message {
  const boundary = parameter(
    PARAMETER.roBoundary,
    parameter(PARAMETER.roStartTrigger, u8(START_AT_ONCE)),
    parameter(PARAMETER.roStopTrigger, ...NEVER_STOP),
  );
  const configurations = plan.antennas.map((antenna) => antennaConfiguration(antenna, plan));
  const inventory = parameter(
    PARAMETER.aiSpec,
    u16List(plan.antennas.map(({ port }) => port)),
    parameter(PARAMETER.aiStopTrigger, ...NEVER_STOP),
    parameter(PARAMETER.inventoryParameters, u16(1), u8(GEN2), ...configurations),
  );
  // A report for each read leaves the reader nothing to merge.
  const reports = parameter(
    PARAMETER.reportSpec,
    u8(AFTER_N_TAGS),
    u16(1),
    parameter(PARAMETER.contentSelector, u16(CONTENT)),
    plan.phase &&
      impinjParameter(
        IMPINJ.contentSelector,
        impinjParameter(IMPINJ.enablePhase, ON),
        impinjParameter(IMPINJ.enablePeakRssi, ON),
      ),
  );
  const [priority, disabled] = [u8(0), u8(0)];
  return message(
    MESSAGE.addRoSpec,
    parameter(PARAMETER.roSpec, u32(RO_SPEC_ID), priority, disabled, boundary, inventory, reports),
  );
}
