import { centred } from '@tagrange/model/numerics';
import { describe, expect, it } from 'vitest';
import { CLUTTER, randomSite, simulateSite } from '../src';

const quiet = { seed: 1, clutter: 0, phaseNoiseRad: 0, dwellNoiseRad: 0, outlierRate: 0 };
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const phaseByChannel = (reads) => new Map(reads.map((read) => [read.frequencyMhz, read.phaseRad]));

describe('the simulated site', () => {
  it.each([1, -1])('turns the phase by 4πf/c a metre, with sign %i', (slopeSign) => {
    const site = simulateSite({ ...quiet, slopeSign });
    const [near, far] = [2, 3].map((distanceM) => phaseByChannel(site.scan({ distanceM })));
    expect(far.size).toBe(50);
    for (const [frequencyMhz, phaseRad] of far) {
      const expected = (slopeSign * 4 * Math.PI * frequencyMhz) / 299.792458;
      expect(Math.abs(centred(phaseRad - near.get(frequencyMhz) - expected))).toBeLessThan(0.005);
    }
  });

  it('loses 12 dB when the distance doubles, and drops what is under -75 dBm', () => {
    const site = simulateSite(quiet);
    const rssiAt = (distanceM) => mean(site.scan({ distanceM }).map((read) => read.rssiDbm));
    expect(rssiAt(2) - rssiAt(4)).toBeCloseTo(12, 0);
    expect(site.scan({ distanceM: 20 })).toEqual([]);
  });

  it('repeats itself, and keeps its echoes from one scan of a spot to the next', () => {
    const site = simulateSite({ ...quiet, clutter: CLUTTER.lab });
    const first = site.scan({ distanceM: 3 });
    const later = site.scan({ distanceM: 3, startUs: 1e15 });
    expect(site.scan({ distanceM: 3 })).toEqual(first);
    const phases = phaseByChannel(first);
    const shared = later.filter((read) => phases.has(read.frequencyMhz));
    expect(shared.length).toBeGreaterThan(200);
    for (const read of shared) expect(read.phaseRad).toBe(phases.get(read.frequencyMhz));
  });

  it('hops in shuffled order, and ripples as the laboratory does', () => {
    const spreads = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => {
      const site = simulateSite({ seed, clutter: CLUTTER.lab });
      expect(site.hopTableMhz).not.toEqual(site.options.channelsMhz);
      const rssi = site.scan({ distanceM: 3 }).map((read) => read.rssiDbm);
      return Math.sqrt(mean(rssi.map((value) => (value - mean(rssi)) ** 2)));
    });
    expect(mean(spreads)).toBeGreaterThan(2.5);
    expect(mean(spreads)).toBeLessThan(6);
  });

  it('flips phases by π, or reports them modulo π', () => {
    const clean = phaseByChannel(simulateSite(quiet).scan({ distanceM: 2 }));
    const flipped = simulateSite({ ...quiet, flipRate: 0.3 }).scan({ distanceM: 2 });
    const off = flipped.map((read) => Number(Math.abs(centred(read.phaseRad - clean.get(read.frequencyMhz))) > 3));
    expect(mean(off)).toBeCloseTo(0.3, 1);
    const halved = simulateSite({ ...quiet, moduloPi: true }).scan({ distanceM: 2 });
    expect(Math.max(...halved.map((read) => read.phaseRad))).toBeLessThan(Math.PI);
  });

  it('measures distance from a raised antenna along the slant', () => {
    const site = randomSite(3, { antennas: [{ port: 2, positionM: [0, 0, 3] }] });
    expect(site.scan({ positionM: [4, 0], measured: true })[0].distanceM).toBe(5);
    expect(site.scan({ distanceM: 4, measured: true })[0].distanceM).toBe(4);
  });
});
