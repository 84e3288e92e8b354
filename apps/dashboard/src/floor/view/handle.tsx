import type { Place } from '@tagrange/contract';
import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { pixelOf, placeUnder } from './floor';
import { gapBetween, type Pixel, type View } from './view';

/** A finger that moves less than this meant to tap. */
const SLOP_PX = 4;

interface Props {
  view: View;
  at: Pixel;
  label: string;
  onDrag: (placeM: Place) => void;
  onDrop: (placeM: Place) => void;
  onTap?: () => void;
  /** What it looks like, about its own origin. A ring unless given. */
  children?: ComponentChildren;
}

/** A point on the map that can be dragged. */
export function Handle({ view, at: [x, y], label, onDrag, onDrop, onTap, children }: Props): JSX.Element {
  const grip = useRef<{ from: Pixel; isDragged: boolean }>();
  const pixel = (event: PointerEvent): Pixel => pixelOf(event, (event.target as Element).closest('.layers') as Element);

  function grab(event: PointerEvent): void {
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    grip.current = { from: pixel(event), isDragged: false };
  }
  function drag(event: PointerEvent): void {
    if (!grip.current) return;
    grip.current.isDragged ||= gapBetween(grip.current.from, pixel(event)) > SLOP_PX;
    if (grip.current.isDragged) onDrag(placeUnder(view, pixel(event)));
  }
  function release(event: PointerEvent): void {
    if (grip.current?.isDragged) onDrop(placeUnder(view, pixel(event)));
    else if (grip.current) onTap?.();
    grip.current = undefined;
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the fields beside the map serve the keyboard.
    <g
      class="handle"
      transform={`translate(${x} ${y})`}
      onPointerDown={grab}
      onPointerMove={drag}
      onPointerUp={release}
      onClick={(event) => event.stopPropagation()}
    >
      <title>{label}</title>
      <circle class="reach" r={16} />
      {children ?? <circle class="knob" r={6} />}
    </g>
  );
}
