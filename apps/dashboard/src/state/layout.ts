import { computed, signal } from '@preact/signals';
import type { Antenna, Layout, LayoutChange, LayoutState, Place } from '@tagrange/contract';
import { change, get } from './client';

export interface SiteAntenna extends Antenna {
  name?: string;
  placeM?: Place;
  /** Above the tags. */
  heightM?: number;
  /** Anticlockwise from the x axis. */
  directionDeg?: number;
  /** The farthest that it must range. */
  reachM?: number;
}

export interface SiteLayout extends LayoutState, Pick<Layout, 'broker' | 'staleAfterS'> {
  /** Those that the layout lists, with a place or not. */
  antennas: SiteAntenna[];
  names: Map<string, string>;
}

const state = signal<LayoutState | undefined>(undefined);
const service = signal<Layout | undefined>(undefined);
/** Counts answers, so that a slow load cannot undo a later change. */
let changes = 0;

function antennasOf({ settings }: LayoutState): SiteAntenna[] {
  return settings.readers.flatMap(({ name: reader, antennas }) =>
    antennas.map(({ port, name, positionM, directionDeg, reachM }) => ({
      reader,
      antenna: port,
      name,
      placeM: positionM && ([positionM[0], positionM[1]] as Place),
      heightM: positionM?.[2] ?? undefined,
      directionDeg: directionDeg as number | undefined,
      reachM: reachM as number | undefined,
    })),
  );
}

export const loadedLayout = computed((): SiteLayout | undefined => {
  if (!state.value || !service.value) return undefined;
  const { broker, staleAfterS } = service.value;
  const names = new Map(state.value.settings.tags.map(({ epc, name }) => [epc, name]));
  return { ...state.value, broker, staleAfterS, names, antennas: antennasOf(state.value) };
});

export function layout(): SiteLayout {
  if (!loadedLayout.value) throw new Error('A page was drawn before the layout had loaded.');
  return loadedLayout.value;
}

/** False with a token that can only look. */
export function canEdit(): boolean {
  return layout().access === 'edit';
}

export async function loadLayout(): Promise<void> {
  const before = ++changes;
  const [nextState, nextService] = await Promise.all([get<LayoutState>('layout/settings'), get<Layout>('layout')]);
  service.value = nextService;
  if (changes === before || !state.value) state.value = nextState;
}

function adopt(next: LayoutState): void {
  changes += 1;
  state.value = next;
}

export async function changeLayout(layoutChange: LayoutChange): Promise<void> {
  adopt(await change<LayoutState>('PATCH', 'layout/settings', layoutChange));
}

/** Without a picture, the floor plan is removed. */
export async function changeFloorPlan(picture?: File): Promise<void> {
  adopt(await change<LayoutState>(picture ? 'PUT' : 'DELETE', 'floor-plan', picture));
}

/**
 * Whether the config file sets this, so that it cannot be changed here. An entry of a list is named by its EPC, port
 * or name: `isInConfig('readers', 'dock', 'antennas', 1, 'positionM')`.
 */
export function isInConfig(...path: (string | number)[]): boolean {
  type Entry = Record<string | number, unknown>;
  let part: unknown = layout().inConfig;
  for (const step of path) {
    part = Array.isArray(part)
      ? part.find(({ epc, port, name }: Entry) => (epc ?? port ?? name) === step)
      : (part as Entry | undefined)?.[step];
  }
  return part !== undefined;
}
