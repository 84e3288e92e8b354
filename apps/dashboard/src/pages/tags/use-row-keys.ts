import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** Moves the focus through a list whose next row may not be drawn, or even fetched, yet. */
export function useRowKeys(
  scroller: RefObject<HTMLElement>,
  rows: number,
  rowPx: number,
): (event: KeyboardEvent) => void {
  const wanted = useRef<number>();

  function focusWanted(): void {
    if (wanted.current === undefined) return;
    const link = scroller.current?.querySelector<HTMLElement>(`[aria-posinset="${wanted.current + 1}"] a`);
    if (!link) return;
    wanted.current = undefined;
    link.focus({ preventScroll: true });
    link.scrollIntoView({ block: 'nearest' });
  }
  useLayoutEffect(focusWanted);

  return (event) => {
    const at = wanted.current ?? Number((event.target as HTMLElement).closest('li')?.getAttribute('aria-posinset')) - 1;
    const screen = Math.max(1, Math.floor((scroller.current?.clientHeight ?? 0) / rowPx) - 1);
    const to = { ArrowDown: at + 1, ArrowUp: at - 1, PageDown: at + screen, PageUp: at - screen, Home: 0, End: rows }[
      event.key
    ];
    if (to === undefined || Number.isNaN(to)) return;
    event.preventDefault();
    wanted.current = Math.max(0, Math.min(rows - 1, to));
    focusWanted();
    if (wanted.current === undefined) return;
    // The focused row is about to be removed, so the list holds the focus until the wanted one comes.
    (event.currentTarget as HTMLElement).focus({ preventScroll: true });
    scroller.current?.scrollTo(0, wanted.current * rowPx);
  };
}
