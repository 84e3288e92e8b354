import { computed } from '@preact/signals';
import type { Antenna } from '@tagrange/contract';
import { status } from './news';

/** As text, so that a status that changes nothing here draws no map again. */
const silent = computed(() =>
  JSON.stringify(
    status.value?.readers.flatMap(({ name, state, antennas }) =>
      state === 'down'
        ? [[name]]
        : antennas
            .filter((each) => each.state === 'silent' || each.state === 'unplugged')
            .map(({ port }) => [name, port]),
    ) ?? [],
  ),
);

/** It used to hear tags and now does not, or its reader is down. */
export function isSilent({ reader, antenna }: Antenna): boolean {
  return [[reader], [reader, antenna]].some((key) => silent.value.includes(JSON.stringify(key)));
}

/** How many things on the Health page need someone. */
export const troubles = computed(() => JSON.parse(silent.value).length + (status.value?.problems.length ?? 0));
