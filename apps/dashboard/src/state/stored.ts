import { effect, type Signal, signal } from '@preact/signals';

/** A value that this browser remembers. Where storage is blocked, it lasts until the page is closed. */
export function stored<T extends string>(name: string, initial: T): Signal<T> {
  const key = `tagrange.${name}`;
  const value = signal(initial);
  try {
    value.value = (localStorage.getItem(key) as T | null) ?? initial;
    effect(() => localStorage.setItem(key, value.value));
  } catch {
    return value;
  }
  return value;
}
