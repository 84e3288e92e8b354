import type { Pixel } from '../view/view';

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export const LABEL_HEIGHT_PX = 15;

export function boxAbout([x, y]: Pixel, width: number, height = width): Box {
  return { left: x - width / 2, top: y - height / 2, width, height };
}

export function overlaps(a: Box, b: Box): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
}

/** Right, left, above and below the mark, then its corners: the order in which map makers try them. */
function placesBeside([x, y]: Pixel, width: number, clearPx: number): Box[] {
  const [across, up] = [clearPx + width / 2, clearPx + LABEL_HEIGHT_PX / 2];
  const offsets = [
    [across, 0],
    [-across, 0],
    [0, -up],
    [0, up],
    [width / 2, -up],
    [-width / 2, -up],
    [width / 2, up],
    [-width / 2, up],
  ];
  return offsets.map(([right, down]) => boxAbout([x + right, y + down], width, LABEL_HEIGHT_PX));
}

export interface Wanted {
  at: Pixel;
  width: number;
  /** How far the label keeps from `at`. */
  clearPx: number;
}

/** A place for each label that covers nothing and is inside the frame, or none. Earlier labels choose first. */
export function placeLabels(
  wanted: Wanted[],
  obstacles: Box[],
  frame: { width: number; height: number },
): (Box | undefined)[] {
  const taken = [...obstacles];
  const isFree = (box: Box): boolean =>
    box.left >= 0 &&
    box.top >= 0 &&
    box.left + box.width <= frame.width &&
    box.top + box.height <= frame.height &&
    !taken.some((other) => overlaps(box, other));
  return wanted.map(({ at, width, clearPx }) => {
    const box = placesBeside(at, width, clearPx).find(isFree);
    if (box) taken.push(box);
    return box;
  });
}
