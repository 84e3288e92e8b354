import { describe, expect, it } from 'vitest';
import { trackOf } from '../src';
import { along, through } from './support';

const movedM = ({ points }) => Math.max(...points.map(({ displacementM }) => Math.abs(displacementM)));
/** As under a hop table in the wrong order. */
const mislabelled = (reads) =>
  reads.map((read) => ({ ...read, frequencyMhz: 902.75 + ((2 * (read.frequencyMhz - 902.75) * 17) % 50) / 2 }));
const indexed = (reads) =>
  reads.map((read) => ({ ...read, channelIndex: 1 + 2 * (read.frequencyMhz - 902.75), frequencyMhz: null }));

describe('a tag that repeats its phase on each channel', () => {
  it.each([
    ['a wrong hop table', mislabelled],
    ['no hop table', indexed],
  ])('has stayed, even with %s', (_, spoil) => {
    const track = trackOf(spoil(along(() => 2, 22, { clutter: 0.5 })), null);
    expect(track.passage).toBe('stayed');
    expect(movedM(track)).toBeLessThan(0.01);
  });

  it('has not stayed if it was put elsewhere', () => {
    expect(trackOf(indexed(along(through([22, 1], [24, 2.5]), 46)), null).passage).toBe('went-away');
  });

  it('is still followed through a push of exactly one turn', () => {
    const { points } = trackOf(along(through([11, 1], [12, 1.1638]), 24), null);
    expect(points.at(-1).displacementM).toBeCloseTo(0.164, 1);
  });
});
