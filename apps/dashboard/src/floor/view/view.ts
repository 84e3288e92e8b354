import type { Place } from '@tagrange/contract';

/** The corner with the least x and y, then the opposite one. */
export type Extent = [Place, Place];

/** x to the right and y down, from the map's top left corner. */
export type Pixel = [x: number, y: number];

/** Which part of the floor is on show, and how large. */
export interface View {
  width: number;
  height: number;
  pxPerM: number;
  project(placeM: Place): Pixel;
  placeAt(pixel: Pixel): Place;
}

/** A scale in pixels a metre, and the pixel of the floor's origin. This is d3-zoom's transform, with y turned up. */
export interface Camera {
  k: number;
  x: number;
  y: number;
}

export function viewOf({ k, x, y }: Camera, width: number, height: number): View {
  return {
    width,
    height,
    pxPerM: k,
    project: ([xM, yM]) => [x + k * xM, y - k * yM],
    placeAt: ([left, top]) => [(left - x) / k, (y - top) / k],
  };
}

export function extentOf(placesM: Place[]): Extent {
  const low: Place = [Infinity, Infinity];
  const high: Place = [-Infinity, -Infinity];
  for (const place of placesM) {
    for (const axis of [0, 1]) {
      low[axis] = Math.min(low[axis], place[axis]);
      high[axis] = Math.max(high[axis], place[axis]);
    }
  }
  return [low, high];
}

export function middleOf([from, to]: [Place, Place]): Place {
  return [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
}

export function gapBetween(from: Place, to: Place): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

/** The closest camera that shows the whole extent, with a margin for the marks at its edge. */
export function cameraOn(extentM: Extent, width: number, height: number, maxPxPerM = Infinity): Camera {
  const [lowM, highM] = extentM;
  const marginPx = Math.min(44, 0.07 * width);
  const k = Math.min(
    maxPxPerM,
    Math.max(1, width - 2 * marginPx) / (highM[0] - lowM[0]),
    Math.max(1, height - 2 * marginPx) / (highM[1] - lowM[1]),
  );
  const [xM, yM] = middleOf(extentM);
  return { k, x: width / 2 - k * xM, y: height / 2 + k * yM };
}

export function isInView({ width, height }: View, [x, y]: Pixel, marginPx = 0): boolean {
  return x >= -marginPx && y >= -marginPx && x <= width + marginPx && y <= height + marginPx;
}
