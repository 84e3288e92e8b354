import { simulateSite } from '@tagrange/simulator';

export const START_US = Date.UTC(2026, 2, 1, 8) * 1000;
export const secondsOf = ({ time }) => (1000 * Date.parse(time) - START_US) / 1e6;

/** Goes straight from each `[seconds, value]` to the next. */
export const through =
  (...stops) =>
  (timeS) => {
    const next = stops.findIndex(([atS]) => atS > timeS);
    if (next < 1) return stops.at(next)[1];
    const [[fromS, from], [toS, to]] = [stops[next - 1], stops[next]];
    return from + ((to - from) * (timeS - fromS)) / (toS - fromS);
  };

/** The reads of a tag on the axis of one antenna. */
export function along(distanceAt, durationS, options = {}) {
  const site = simulateSite({ seed: 1, readsPerS: 40, clutter: 0.15, ...options });
  return site.scan({ path: (timeS) => [distanceAt(timeS), 0], durationS });
}

export const BOUNDS_M = [
  [0, 0],
  [5, 5],
];
export const CORNERS = [
  [0, 0],
  [5, 0],
  [5, 5],
  [0, 5],
].map((positionM, i) => ({ port: i + 1, positionM }));

/** The reads at each corner of a room. */
export function across(path, durationS, options = {}) {
  const site = simulateSite({ seed: 1, antennas: CORNERS, boundsM: BOUNDS_M, clutter: 0.1, ...options });
  return CORNERS.map(({ port }) => site.scan({ antenna: port, path, durationS }));
}
