import { computed, signal } from '@preact/signals';
import type { Antenna } from '@tagrange/contract';

const hash = signal(location.hash);
addEventListener('hashchange', () => {
  hash.value = location.hash;
});

/** `#/tags?epc=3000AB` is the page `tags` with one parameter. */
export const route = computed(() => {
  const [, page, query] = /^#?\/?([^?]*)\??(.*)$/.exec(hash.value) ?? [];
  return { page: page || 'tags', query: new URLSearchParams(query) };
});

export function isRoutedAntenna({ reader, antenna }: Antenna): boolean {
  const { query } = route.value;
  return reader === query.get('reader') && String(antenna) === query.get('antenna');
}

export type Query = Record<string, string | number | boolean | undefined>;

export function withQuery(path: string, query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text ? `${path}?${text}` : path;
}

export function linkTo(page: string, query?: Query): string {
  return withQuery(`#/${page}`, query);
}

/** Changes the address without adding a step to the Back button. */
export function replaceRoute(page: string, query?: Query): void {
  history.replaceState(null, '', linkTo(page, query));
  hash.value = location.hash;
}

/** Changes some of this page's parameters, and keeps the others. */
export function amendRoute(query: Query): void {
  replaceRoute(route.value.page, { ...Object.fromEntries(route.value.query), ...query });
}
