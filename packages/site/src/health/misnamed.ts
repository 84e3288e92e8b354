import type { Problem, ReaderState } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';

/** What is left of a name without its case, accents, spaces and punctuation. */
function skeleton(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Readers that send under a name that is nearly one in the settings, and so go without that entry's settings. */
export function misnamedReaders({ readers }: Settings, states: ReaderState[]): Problem[] {
  const listed = new Set(readers.map(({ name }) => name));
  const lastHeard = new Map(states.map(({ name, aliveAt }) => [name, aliveAt ?? '']));
  return states.flatMap(({ name, state, aliveAt }) => {
    if (listed.has(name) || state === 'idle' || aliveAt === null) return [];
    const meant = readers.find((reader) => skeleton(reader.name) === skeleton(name))?.name;
    // Once the listed name has been heard later, the mistake has been mended.
    if (meant === undefined || (lastHeard.get(meant) ?? '') > aliveAt) return [];
    const message = `Reads arrive from "${name}", but the settings list "${meant}", so its antennas and hop table are not used. Names must match exactly: rename it in the settings, or in the reader's topic or host name.`;
    return [{ kind: 'misnamed-reader', reader: name, message, at: aliveAt }];
  });
}
