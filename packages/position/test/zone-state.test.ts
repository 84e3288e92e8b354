import { describe, expect, it } from 'vitest';
import { nextZoneState } from '../src';

const square = (name, side) => ({
  name,
  polygonM: [
    [0, 0],
    [side, 0],
    [side, side],
    [0, side],
  ],
});
const ZONES = [square('hall', 9), square('dock', 3), square('shelf', 2)];

function seen(probabilities, more = {}) {
  const zones = Object.entries(probabilities).map(([name, probability]) => ({ name, probability }));
  return { status: 'ok', stale: false, antennas: [{}], zones, ...more };
}

/** The zones that a tag passes through, given one position a second. */
function visits(zone, positions) {
  let state = { zone };
  const passed = [zone];
  positions.forEach((position, second) => {
    state = nextZoneState(state, position, ZONES, second * 1000);
    if (state.zone !== passed.at(-1)) passed.push(state.zone);
  });
  return passed;
}
const lasting = (seconds, position) => Array(seconds).fill(position);

describe("a tag's zone", () => {
  it('changes once the evidence has lasted', () => {
    expect(visits(null, lasting(5, seen({ dock: 0.9 })))).toEqual([null]);
    expect(visits(null, [...lasting(12, seen({ dock: 0.9 })), ...lasting(12, seen({}))])).toEqual([null, 'dock', null]);
  });

  it('stays put on a border, however long the odds lean either way', () => {
    const leaning = (dock) => lasting(60, seen({ dock, shelf: 1 - dock }));
    expect(visits('dock', [0.25, 0.75, 0.3, 0.7].flatMap(leaning))).toEqual(['dock']);
  });

  it('ignores brief jumps', () => {
    const jumps = lasting(20, [...lasting(6, seen({ shelf: 1 })), seen({ dock: 1 })]).flat();
    expect(visits('dock', jumps)).toEqual(['dock']);
  });

  it('goes straight to the next zone after a walk', () => {
    const walk = [...lasting(30, seen({}, { antennas: [] })), ...lasting(4, seen({}))];
    expect(visits('dock', [...walk, ...lasting(12, seen({ shelf: 1 }))])).toEqual(['dock', 'shelf']);
  });

  it('is not left because only one antenna still hears the tag', () => {
    expect(visits('dock', lasting(60, seen({ dock: 0.1 }, { status: 'too-few-antennas' })))).toEqual(['dock']);
  });

  it('is the smallest of nested zones, and none once the tag is stale', () => {
    const nested = lasting(12, seen({ hall: 1, shelf: 0.9 }));
    expect(visits('hall', [...nested, seen({ shelf: 1 }, { stale: true })])).toEqual(['hall', 'shelf', null]);
  });
});
