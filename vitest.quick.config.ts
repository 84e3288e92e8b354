import { defineConfig } from 'vitest/config';
import whole from './vitest.config';

/** The tests that need no service, browser or recording, less the few that sample or refit at length. */
export default defineConfig({
  test: {
    ...whole.test,
    include: ['{apps,packages}/*/test/**/*.test.ts'],
    exclude: ['**/node_modules/**'],
    env: { TAGRANGE_QUICK: '1' },
    // Loading the workspace again for each file would take longer than the tests.
    isolate: false,
  },
});
