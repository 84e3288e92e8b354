import { describe, expect, it } from 'vitest';
import { hopClockOf } from '../src/trail/hop-clock';

const DWELL_US = 204_000;
const indexAt = (timeUs) => 1 + ((40 + Math.floor(timeUs / DWELL_US)) % 50);
/** Every third report gathers replies for 0.1 s, and names the channel of its first. */
const reports = Array.from({ length: 200 }, (_, i) => {
  const timeUs = 100_000 + i * 61_000;
  const channelIndex = indexAt(timeUs - (i % 3 === 0 ? 100_000 : 0));
  return { timeUs, channelIndex, frequencyMhz: null, phaseRad: 1, rssiDbm: -60 };
});

describe('the hop clock', () => {
  it('puts reports that straddle a hop on the channel of their last reply, also where the table starts again', () => {
    const clock = hopClockOf(reports);
    const isWrong = (index, { timeUs }) => index % 50 !== indexAt(timeUs) % 50;
    expect(reports.filter((read) => isWrong(read.channelIndex, read)).length).toBeGreaterThan(25);
    expect(reports.filter((read) => isWrong(Math.floor(clock(read)), read)).length).toBeLessThan(10);
  });

  it('says nothing of indexes that do not count up, or of reads without one', () => {
    const shuffled = reports.map((read) => ({ ...read, channelIndex: 1 + ((read.channelIndex * 29) % 50) }));
    expect(hopClockOf(shuffled)(shuffled[9])).toBeNull();
    expect(hopClockOf(reports)({ ...reports[9], channelIndex: undefined })).toBeNull();
  });
});
