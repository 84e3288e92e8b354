import type { ComponentChildren, JSX } from 'preact';

/** A step that works on the map: its cards, and the map beside them. */
export function Workbench({ map, children }: { map: ComponentChildren; children: ComponentChildren }): JSX.Element {
  return (
    <div class="map workbench">
      <div class="card map-card">{map}</div>
      <div class="side">{children}</div>
    </div>
  );
}
