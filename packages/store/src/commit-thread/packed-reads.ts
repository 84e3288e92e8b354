/** Reads as one array of numbers, which passes between threads without a copy. Objects take ten times as long. */
import type { Link, Read } from '@tagrange/contract';
import { groupByLink } from '../reads/link-groups';

export interface PackedReads {
  links: (Link & { count: number })[];
  /** Link by link. NaN stands for a value that the read does not have. */
  values: Float64Array<ArrayBuffer>;
}

const WIDTH = 10;

export function packReads(reads: readonly Read[]): PackedReads {
  const groups = groupByLink(reads);
  const values = new Float64Array(WIDTH * reads.length);
  let at = 0;
  for (const group of groups) {
    for (const read of group.reads) {
      values[at++] = read.timeUs;
      values[at++] = read.frequencyMhz ?? Number.NaN;
      values[at++] = read.phaseRad ?? Number.NaN;
      values[at++] = read.rssiDbm ?? Number.NaN;
      values[at++] = read.distanceM ?? Number.NaN;
      values[at++] = read.channelIndex ?? Number.NaN;
      values[at++] = read.readCount ?? Number.NaN;
      values[at++] = read.powerDbm ?? Number.NaN;
      values[at++] = read.placeM?.[0] ?? Number.NaN;
      values[at++] = read.placeM?.[1] ?? Number.NaN;
    }
  }
  return {
    links: groups.map(({ epc, reader, antenna, reads }) => ({ epc, reader, antenna, count: reads.length })),
    values,
  };
}

const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value);

/** Link by link, and each link's in their order. */
export function unpackReads({ links, values }: PackedReads): Read[] {
  const reads: Read[] = [];
  for (const { epc, reader, antenna, count } of links) {
    for (let left = count; left > 0; left--) {
      const at = WIDTH * reads.length;
      const read: Read = {
        epc,
        reader,
        antenna,
        timeUs: values[at],
        frequencyMhz: orNull(values[at + 1]),
        phaseRad: orNull(values[at + 2]),
        rssiDbm: orNull(values[at + 3]),
        distanceM: orNull(values[at + 4]),
      };
      if (!Number.isNaN(values[at + 5])) read.channelIndex = values[at + 5];
      if (!Number.isNaN(values[at + 6])) read.readCount = values[at + 6];
      if (!Number.isNaN(values[at + 7])) read.powerDbm = values[at + 7];
      if (!Number.isNaN(values[at + 8])) read.placeM = [values[at + 8], values[at + 9]];
      reads.push(read);
    }
  }
  return reads;
}
