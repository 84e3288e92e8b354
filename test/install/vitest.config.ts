import { defineConfig } from 'vitest/config';

/** These checks use the registry and take minutes, so `npm test` leaves them to `npm run test:install`. */
export default defineConfig({
  test: { dir: import.meta.dirname, include: ['*.check.ts'], testTimeout: 900_000, hookTimeout: 900_000 },
});
