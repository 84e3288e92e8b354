import type { ComponentChildren, JSX } from 'preact';
import { layout } from '../state/layout';

/** A tag's name over its EPC. Children take the place of the EPC beneath a name. */
export function Who({ epc, children }: { epc: string; children?: ComponentChildren }): JSX.Element {
  const name = layout().names.get(epc);
  return (
    <span class="who">
      {name && <strong>{name}</strong>}
      {!(name && children) && (
        <span class="epc">
          <bdi>{epc}</bdi>
        </span>
      )}
      {children && <span class="muted">{children}</span>}
    </span>
  );
}
