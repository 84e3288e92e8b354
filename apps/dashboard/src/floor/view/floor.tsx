import type { Place } from '@tagrange/contract';
import { Maximize, Minus, Plus } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { inUnit, unit } from '../../state/units';
import type { Steering } from './use-camera';
import type { Pixel, View } from './view';

const STEP_PX = 60;
const ZOOM_STEP = 1.8;
const MAX_BAR_PX = 110;

export function pixelOf(event: MouseEvent, floor: Element): Pixel {
  const { left, top } = floor.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** To the centimetre, which is finer than anyone can click. */
export function placeUnder(view: View, pixel: Pixel): Place {
  return view.placeAt(pixel).map((lengthM) => Math.round(100 * lengthM) / 100) as Place;
}

function ScaleBar({ view }: { view: View }): JSX.Element {
  const pxPerUnit = view.pxPerM / inUnit(1);
  const power = 10 ** Math.floor(Math.log10(MAX_BAR_PX / pxPerUnit));
  const length = power * ([5, 2].find((step) => step * power * pxPerUnit <= MAX_BAR_PX) ?? 1);
  return (
    <span class="scale-bar" style={{ width: length * pxPerUnit }}>
      <span>
        {Number(length.toPrecision(1))} {unit.value}
      </span>
    </span>
  );
}

interface Props {
  steering: Steering;
  /** A click or a tap that was not a drag. */
  onPick?: (pixel: Pixel, view: View) => void;
  onHover?: (pixel: Pixel | undefined, view: View) => void;
  cursor?: 'crosshair' | 'pointer';
  /** What to do next, shown over the map. */
  prompt?: string | false;
  /** False while the floor has no scale to show. */
  hasScale?: boolean;
  /** The layers, from the bottom up. */
  children: (view: View) => ComponentChildren;
}

/** The frame of every map: it pans and zooms, and its children draw. */
export function Floor({ steering, onPick, onHover, cursor, prompt, hasScale = true, children }: Props): JSX.Element {
  const { ref, view, zoomBy, panBy, showAll } = steering;
  const keys: Record<string, () => void> = {
    ArrowLeft: () => panBy(-STEP_PX, 0),
    ArrowRight: () => panBy(STEP_PX, 0),
    ArrowUp: () => panBy(0, -STEP_PX),
    ArrowDown: () => panBy(0, STEP_PX),
    '+': () => zoomBy(ZOOM_STEP),
    '=': () => zoomBy(ZOOM_STEP),
    '-': () => zoomBy(1 / ZOOM_STEP),
    '0': showAll,
  };
  function press(event: KeyboardEvent): void {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  }
  return (
    <div class="floor">
      <div
        class="layers"
        ref={ref}
        role="application"
        aria-label="Map of the room"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys pan it.
        tabIndex={0}
        style={{ cursor }}
        onKeyDown={press}
        onClick={(event) => view && onPick?.(pixelOf(event, event.currentTarget), view)}
        onPointerMove={(event) => view && !event.buttons && onHover?.(pixelOf(event, event.currentTarget), view)}
        onPointerLeave={() => view && onHover?.(undefined, view)}
      >
        {view && children(view)}
      </div>
      {prompt && (
        <p class="prompt" role="status">
          {prompt}
        </p>
      )}
      {view && hasScale && <ScaleBar view={view} />}
      <div class="zoom">
        <button type="button" class="icon" aria-label="Zoom in" onClick={keys['+']}>
          <Plus size={16} />
        </button>
        <button type="button" class="icon" aria-label="Zoom out" onClick={keys['-']}>
          <Minus size={16} />
        </button>
        <button type="button" class="icon" aria-label="Show the whole room" onClick={showAll}>
          <Maximize size={15} />
        </button>
      </div>
    </div>
  );
}

/** A sheet of drawing that covers the map. */
export function Layer({ children }: { children: ComponentChildren }): JSX.Element {
  return <svg role="presentation">{children}</svg>;
}
