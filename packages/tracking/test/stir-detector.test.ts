import { describe, expect, it } from 'vitest';
import { StirDetector } from '../src';
import { along, START_US, through } from './support';

function stirsS(reads) {
  const detector = new StirDetector();
  return reads
    .flatMap((read) => detector.add([read], read.timeUs / 1000).stirs)
    .map(({ timeUs }) => (timeUs - START_US) / 1e6);
}

describe('the stir detector', () => {
  it('names a still tag when it turns up, and never again', () => {
    expect(stirsS(along(() => 2, 120, { flipRate: 0.1, outlierRate: 0.02 }))).toEqual([expect.closeTo(0.2, 0)]);
  });

  it('names 50 tags that turn up together, but none of 1,000', () => {
    const reads = along(() => 2, 1);
    const named = (tags) => {
      const detector = new StirDetector();
      const ofAll = (read) => Array.from({ length: tags }, (_, tag) => ({ ...read, epc: String(tag) }));
      return reads.flatMap((read) => detector.add(ofAll(read), read.timeUs / 1000).stirs).length;
    };
    expect([named(50), named(1000)]).toEqual([50, 0]);
  });

  it.each([
    ['a slow push', through([15, 2], [25, 2.3]), {}, 2],
    ['a slow push on one frequency', through([15, 2], [25, 2.3]), { channelsMhz: [915] }, 2],
    ['a brisk move', through([15, 2], [16, 3]), {}, 0.5],
  ])('notices %s', (_, distanceAt, options, withinS) => {
    const [, stirS] = stirsS(along(distanceAt, 20, options));
    expect(stirS).toBeGreaterThan(15);
    expect(stirS).toBeLessThan(15 + withinS);
  });

  it('notices a tag that is read once a second and was put elsewhere', () => {
    const [stirS] = stirsS(along(through([400, 2], [400.1, 3.1]), 430, { readsPerS: 1, dwellS: 0.21 }));
    expect(stirS).toBeGreaterThan(400);
  });

  it('notices by the level alone that a tag has gone away', () => {
    const reads = along(through([15, 1], [18, 2.5]), 20).map((read) => ({
      ...read,
      phaseRad: null,
      frequencyMhz: null,
    }));
    expect(stirsS(reads)[1]).toBeGreaterThan(15);
  });
});
