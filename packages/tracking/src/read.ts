import type { Read } from '@tagrange/contract';

/** What following a tag needs of a read. */
export type LinkRead = Pick<Read, 'timeUs' | 'frequencyMhz' | 'phaseRad' | 'rssiDbm' | 'channelIndex'>;

export type PhaseRead = LinkRead & { frequencyMhz: number; phaseRad: number };

export function hasPhase(read: LinkRead): read is PhaseRead {
  return read.frequencyMhz !== null && read.phaseRad !== null;
}
