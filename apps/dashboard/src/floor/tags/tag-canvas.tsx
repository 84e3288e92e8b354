import type { MapTag } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { isDark } from '../../state/theme';
import { tagLabel } from '../../words';
import { LABEL_FONT, shortLabel, textWidth } from '../view/text';
import { gapBetween, isInView, type Pixel, type View } from '../view/view';
import { type Cluster, DOT_PX, radiusPx } from './clusters';
import { type Box, boxAbout, placeLabels } from './labels';

/** More labels than this are not read, and each costs a search for its place. */
const MAX_LABELS = 80;
const REACH_PX = 12;

interface Mark {
  at: Pixel;
  members: MapTag[];
}

type Palette = Record<'accent' | 'muted' | 'doubt' | 'surface' | 'text' | 'cluster', string>;

function paletteOf(element: Element): Palette {
  const style = getComputedStyle(element);
  const names = ['accent', 'muted', 'doubt', 'surface', 'text', 'cluster'];
  return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`)])) as Palette;
}

function drawMark(pen: CanvasRenderingContext2D, { at: [x, y], members }: Mark, palette: Palette): void {
  const isStale = members.every(({ stale }) => stale);
  pen.beginPath();
  pen.arc(x, y, radiusPx(members.length), 0, 2 * Math.PI);
  if (members.length === 1) {
    // Hollow, so that colour alone does not tell a stale tag from a live one.
    pen.fillStyle = isStale ? palette.surface : members[0].moving ? palette.doubt : palette.accent;
    pen.strokeStyle = isStale ? palette.muted : palette.surface;
  } else {
    pen.fillStyle = isStale ? palette.surface : palette.cluster;
    pen.strokeStyle = isStale ? palette.muted : palette.accent;
  }
  pen.fill();
  pen.stroke();
  if (members.length === 1) return;
  pen.fillStyle = palette.text;
  pen.fillText(String(members.length), x, y + 0.5);
}

function drawLabels(
  pen: CanvasRenderingContext2D,
  marks: Mark[],
  obstacles: Box[],
  view: View,
  palette: Palette,
): void {
  const rank = ({ name, moving, stale }: MapTag): number =>
    4 * Number(moving) + 2 * Number(name !== null) - Number(stale);
  const singles = marks
    .filter(({ members }) => members.length === 1)
    .map(({ at, members: [tag] }) => ({ at, tag, text: shortLabel(tagLabel(tag)) }))
    .sort((a, b) => rank(b.tag) - rank(a.tag))
    .slice(0, MAX_LABELS);
  const boxes = placeLabels(
    singles.map(({ at, text }) => ({ at, width: textWidth(text) + 4, clearPx: DOT_PX + 2 })),
    [...obstacles, ...marks.map(({ at, members }) => boxAbout(at, 2 * radiusPx(members.length)))],
    view,
  );
  // Where names already lack room, bare EPCs would only add to the clutter.
  const isTight = singles.some(({ tag }, index) => tag.name !== null && !boxes[index]);
  Object.assign(pen, { font: LABEL_FONT, lineWidth: 3, lineJoin: 'round', strokeStyle: palette.surface });
  singles.forEach(({ tag, text }, index) => {
    const box = boxes[index];
    if (!box || (isTight && tag.name === null && !tag.moving)) return;
    const [x, y] = [box.left + box.width / 2, box.top + box.height / 2 + 0.5];
    pen.fillStyle = tag.stale || tag.name === null ? palette.muted : palette.text;
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  });
}

/** The mark that a click at this pixel means. */
export function clusterAt(clusters: Cluster<MapTag>[], view: View, pixel: Pixel): Cluster<MapTag> | undefined {
  let nearest: Cluster<MapTag> | undefined;
  let leastPx = REACH_PX;
  for (const cluster of clusters) {
    const outsidePx = gapBetween(view.project(cluster.placeM), pixel) - radiusPx(cluster.members.length);
    if (outsidePx < leastPx) [nearest, leastPx] = [cluster, outsidePx];
  }
  return nearest;
}

interface Props {
  view: View;
  clusters: Cluster<MapTag>[];
  /** What labels must not cover. */
  obstacles: Box[];
  /** Something else on the map matters more. */
  isFaint?: boolean;
}

/** Thousands of elements would make panning slow, so the tags are painted. */
export function TagCanvas({ view, clusters, obstacles, isFaint }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [width, height] = [view.width, view.height].map((lengthPx) => Math.round(lengthPx * devicePixelRatio));
  useLayoutEffect(() => {
    const pen = canvas.current?.getContext('2d');
    if (!pen) return;
    const palette = paletteOf(pen.canvas);
    const marks = clusters
      .map(({ placeM, members }) => ({ at: view.project(placeM), members }))
      .filter(({ at }) => isInView(view, at, 24));
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, view.width, view.height);
    Object.assign(pen, { font: '620 11px Inter, system-ui, sans-serif', textAlign: 'center', textBaseline: 'middle' });
    pen.lineWidth = 1.5;
    for (const mark of marks) drawMark(pen, mark, palette);
    drawLabels(pen, marks, obstacles, view, palette);
  }, [view, clusters, JSON.stringify(obstacles), isDark.value]);
  return <canvas ref={canvas} class={isFaint ? 'faint' : undefined} width={width} height={height} />;
}
