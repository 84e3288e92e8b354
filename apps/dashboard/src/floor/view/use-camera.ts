import { type Selection, select } from 'd3-selection';
import type { Transition } from 'd3-transition';
import 'd3-transition';
import { type D3ZoomEvent, ZoomTransform, zoom } from 'd3-zoom';
import type { RefObject } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { useSize } from '../../state/use-size';
import { type Camera, cameraOn, type Extent, middleOf, type View, viewOf } from './view';

/** Positions are not so exact that a closer look would tell anything. */
const MAX_PX_PER_M = 1200;
const GLIDE_MS = 250;

export interface Steering {
  ref: RefObject<HTMLDivElement>;
  /** Undefined until the element has a size. */
  view: View | undefined;
  zoomBy(factor: number): void;
  panBy(rightPx: number, downPx: number): void;
  /** Goes to this part of the floor, coming no closer than `maxPxPerM`. */
  show(extentM: Extent, maxPxPerM?: number): void;
  showAll(): void;
}

/** A handle is dragged by itself, and must not drag the floor along. */
function isForFloor(event: MouseEvent): boolean {
  return event.type === 'wheel' || (!event.button && !(event.target as Element).closest('.handle'));
}

/** Pans and zooms by mouse, wheel and touch. Until the user does, the camera keeps the whole of `homeM` in view. */
export function useCamera(homeM: Extent): Steering {
  const { ref, width, height } = useSize<HTMLDivElement>();
  const [camera, setCamera] = useState<Camera>();
  const isAtHome = useRef(true);
  const behaviour = useMemo(() => zoom<HTMLDivElement, unknown>().filter(isForFloor).clickDistance(4), []);
  const element = (): Selection<HTMLDivElement, unknown, null, undefined> => select(ref.current as HTMLDivElement);

  function glide(): ReturnType<typeof element> | Transition<HTMLDivElement, unknown, null, undefined> {
    const isCalm = matchMedia('(prefers-reduced-motion: reduce)').matches;
    return isCalm ? element() : element().transition().duration(GLIDE_MS);
  }
  function transformOn(extentM: Extent, maxPxPerM = MAX_PX_PER_M): ZoomTransform {
    const { k, x, y } = cameraOn(extentM, width, height, maxPxPerM);
    return new ZoomTransform(k, x, y);
  }

  useLayoutEffect(() => {
    behaviour.on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<HTMLDivElement, unknown>) => {
      if (sourceEvent) isAtHome.current = false;
      setCamera(transform);
    });
    const zoomed = element().call(behaviour).on('dblclick.zoom', null);
    return () => void zoomed.on('.zoom', null);
  }, []);

  useLayoutEffect(() => {
    if (width === 0 || height === 0) return;
    const home = transformOn(homeM);
    const [xM, yM] = middleOf(homeM);
    // The floor cannot be dragged or shrunk out of sight.
    const [reachX, reachY] = [(1.2 * width) / home.k, (1.2 * height) / home.k];
    behaviour.scaleExtent([home.k / 2, MAX_PX_PER_M]).translateExtent([
      [xM - reachX, -yM - reachY],
      [xM + reachX, -yM + reachY],
    ]);
    if (isAtHome.current) behaviour.transform(element(), home);
  }, [width, height, homeM.join()]);

  return {
    ref,
    view: useMemo(() => camera && viewOf(camera, width, height), [camera, width, height]),
    zoomBy(factor): void {
      isAtHome.current = false;
      behaviour.scaleBy(glide(), factor);
    },
    panBy(rightPx, downPx): void {
      isAtHome.current = false;
      if (camera) behaviour.translateBy(element(), -rightPx / camera.k, -downPx / camera.k);
    },
    show(extentM, maxPxPerM): void {
      isAtHome.current = false;
      behaviour.transform(glide(), transformOn(extentM, maxPxPerM));
    },
    showAll(): void {
      isAtHome.current = true;
      behaviour.transform(glide(), transformOn(homeM));
    },
  };
}
