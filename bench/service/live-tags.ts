import type { Read } from '@tagrange/contract';
import { simulateSite } from '@tagrange/simulator';

const DWELL_US = 200_000;
/** Tags share this many simulated sweeps, since simulating every read would cost more than ingesting it. */
const SWEEPS = 40;
const site = simulateSite({ seed: 7, reader: 'dock', readsPerS: 100 });

/** A still tag's reads on each channel that it answers on, in hop order. */
const sweeps: Read[][][] = Array.from({ length: SWEEPS }, (_, i) => {
  const reads = site.scan({ epc: (0xb000 + i).toString(16).toUpperCase(), distanceM: 1.2 + i / 10 });
  const channels = site.hopTableMhz.map((frequencyMhz) => reads.filter((read) => read.frequencyMhz === frequencyMhz));
  return channels.filter((channel) => channel.length > 0);
});

export function epcOf(tag: number): string {
  return `30F1A2B3C4D5E6F7${tag.toString(16).toUpperCase().padStart(8, '0')}`;
}

/** An endless feed in which `tags` still tags take turns, at `readsPerS` by the reader's clock. */
export function liveTags(tags: number, readsPerS: number, startUs: number, readers: number = 1): () => Read {
  const epcs = Array.from({ length: tags }, (_, tag) => epcOf(tag));
  const names = Array.from({ length: readers }, (_, i) => (i === 0 ? 'dock' : `dock-${i}`));
  let count = 0;
  return (): Read => {
    const tag = count % tags;
    const timeUs = startUs + Math.round((count * 1e6) / readsPerS);
    const sweep = sweeps[tag % SWEEPS];
    const channel = sweep[Math.floor(timeUs / DWELL_US) % sweep.length];
    const { frequencyMhz, phaseRad, rssiDbm } = channel[Math.floor(count++ / tags) % channel.length];
    return {
      epc: epcs[tag],
      reader: names[tag % readers],
      antenna: 1,
      timeUs,
      frequencyMhz,
      phaseRad,
      rssiDbm,
      distanceM: null,
    };
  };
}
