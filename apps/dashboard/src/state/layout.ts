import type { Layout } from '@tagrange/contract';
import { createContext } from 'preact';
import { useContext, useMemo } from 'preact/hooks';

export const LayoutContext = createContext<Layout | undefined>(undefined);

export function useLayout(): Layout {
  const layout = useContext(LayoutContext);
  if (!layout) throw new Error('A page was drawn before the layout had loaded.');
  return layout;
}

/** The friendly name of each EPC that has one. */
export function useNames(): Map<string, string> {
  const { tags } = useLayout();
  return useMemo(() => new Map(tags.map(({ epc, name }) => [epc, name])), [tags]);
}
