import type { Read } from '@tagrange/contract';
import type { Decoded, Rejected } from '@tagrange/readers';

const SHOWN_REJECTS = 5;
const SHOWN_READS = 3;
/** Bounds the memory that a damaged file can take. Counts of tags, antennas and channels stop here. */
const MAX_DISTINCT = 100_000;

function addTo<Item>(set: Set<Item>, item: Item): void {
  if (set.size < MAX_DISTINCT) set.add(item);
}

/** What a file held. */
export class Tally {
  reads = 0;
  /** Reads of tags other than `--epc`. */
  skipped = 0;
  rejected = 0;
  lostReads = 0;
  measured = 0;
  withoutPhase = 0;
  withoutFrequency = 0;
  /** Reads with a channel index that no hop table turned into a frequency. */
  withoutHopTable = 0;
  /** Reads of a spot. */
  placed = 0;
  firstUs = Number.POSITIVE_INFINITY;
  lastUs = Number.NEGATIVE_INFINITY;
  readonly readsByTag = new Map<string, number>();
  readonly readers = new Set<string>();
  readonly antennas = new Set<number>();
  readonly channelsMhz = new Set<number>();
  readonly distancesM = new Set<number>();
  readonly firstReads: Read[] = [];
  readonly firstRejects: Rejected[] = [];

  add({ reads, rejected, lostReads }: Decoded): void {
    for (const read of reads) this.addRead(read);
    this.firstReads.push(...reads.slice(0, SHOWN_READS - this.firstReads.length));
    this.firstRejects.push(...rejected.slice(0, SHOWN_REJECTS - this.firstRejects.length));
    this.rejected += rejected.length;
    this.lostReads += lostReads;
  }

  /** Tags with their reads, the most heard first. */
  tags(): [epc: string, reads: number][] {
    return [...this.readsByTag].sort((a, b) => b[1] - a[1]);
  }

  private addRead(read: Read): void {
    const { epc, reader, antenna, timeUs, frequencyMhz, phaseRad, distanceM } = read;
    this.reads += 1;
    this.firstUs = Math.min(this.firstUs, timeUs);
    this.lastUs = Math.max(this.lastUs, timeUs);
    const before = this.readsByTag.get(epc);
    if (before !== undefined || this.readsByTag.size < MAX_DISTINCT) this.readsByTag.set(epc, (before ?? 0) + 1);
    addTo(this.readers, reader);
    addTo(this.antennas, antenna);
    if (frequencyMhz !== null) addTo(this.channelsMhz, frequencyMhz);
    else if (read.channelIndex) this.withoutHopTable += 1;
    else this.withoutFrequency += 1;
    if (read.placeM) this.placed += 1;
    if (phaseRad === null) this.withoutPhase += 1;
    if (distanceM === null) return;
    this.measured += 1;
    addTo(this.distancesM, distanceM);
  }
}
