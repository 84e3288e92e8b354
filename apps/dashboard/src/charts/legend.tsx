import type { JSX } from 'preact';

/** Each key is a class of `.swatch`. An entry that is false is left out. */
export function Legend({ entries }: { entries: Record<string, string | false> }): JSX.Element {
  return (
    <ul class="legend">
      {Object.entries(entries).map(
        ([swatch, label]) =>
          label && (
            <li key={swatch}>
              <span class={`swatch ${swatch}`} />
              {label}
            </li>
          ),
      )}
    </ul>
  );
}
