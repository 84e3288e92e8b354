import { computed, effect, signal } from '@preact/signals';
import { stored } from './stored';

const darkQuery = matchMedia('(prefers-color-scheme: dark)');
const systemIsDark = signal(darkQuery.matches);
darkQuery.addEventListener('change', ({ matches }) => {
  systemIsDark.value = matches;
});

const choice = stored<'system' | 'light' | 'dark'>('theme', 'system');
export const isDark = computed(() => (choice.value === 'system' ? systemIsDark.value : choice.value === 'dark'));

effect(() => {
  document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light';
});

/** Switching back to the system's theme follows the system again. */
export function switchTheme(): void {
  const other = isDark.value ? 'light' : 'dark';
  choice.value = isDark.value === systemIsDark.value ? other : 'system';
}
