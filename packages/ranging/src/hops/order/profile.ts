/** A still tag's scan as one phase and one level for each channel index. */
import { centred } from '@tagrange/model/numerics';
import { visitsOf } from '../../cutting/visits';
import { Axis, densest, foldHalfTurn } from '../../half-turns';
import type { ScanRead } from '../../scan';
import { groupBy, mean } from '../../statistics';

export interface Profile {
  /** By channel index less one. NaN where the tag was not heard. */
  phasesRad: Float64Array;
  levelsDb: Float64Array;
  channels: number;
}

/** A read that is farther than this from its channel's phase is a stray. */
const STRAY_RAD = 0.4;

/** The reads as the reader gave them, before any hop table. Those without an index or a phase are left out. */
export function unmapped<Read extends ScanRead>(reads: readonly Read[]): Read[] {
  return reads
    .filter(({ channelIndex, phaseRad }) => channelIndex !== undefined && phaseRad !== null)
    .map((read) => ({ ...read, frequencyMhz: null }));
}

/** `reads` are unmapped. */
export function profileOf(reads: readonly ScanRead[], channelCount: number): Profile {
  const [phasesRad, levelsDb] = [0, 1].map(() => new Float64Array(channelCount).fill(Number.NaN));
  const visits = new Map(groupBy(visitsOf(reads), ({ channel }) => channel).map((own) => [-own[0].channel, own]));
  const channels = groupBy(reads, ({ channelIndex }) => Number(channelIndex));
  for (const own of channels) {
    const index = Number(own[0].channelIndex);
    // A visit's phase leans to its first read, which cannot have straddled a hop.
    const roughRad = densest((visits.get(index) ?? []).map(({ phaseRad }) => phaseRad));
    const near = own.filter(({ phaseRad }) => Math.abs(foldHalfTurn(Number(phaseRad) - roughRad)) < STRAY_RAD);
    const axisRad = Axis.of(near.map(({ phaseRad }) => Number(phaseRad))).angle;
    const opposite = near.filter(({ phaseRad }) => Math.abs(centred(Number(phaseRad) - axisRad)) > Math.PI / 2);
    phasesRad[index - 1] = opposite.length > near.length / 2 ? axisRad + Math.PI : axisRad;
    levelsDb[index - 1] = mean(near.flatMap(({ rssiDbm }) => rssiDbm ?? []));
  }
  return { phasesRad, levelsDb, channels: channels.length };
}
