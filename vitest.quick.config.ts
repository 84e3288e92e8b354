import { defineConfig } from 'vitest/config';
import whole from './vitest.config';

/** The tests that need no service, browser or recording, less the few that sample or refit at length. */
export default defineConfig({
  test: {
    ...whole.test,
    include: ['{apps,packages}/*/test/**/*.test.ts'],
    exclude: [
      '**/node_modules/**',
      'packages/model/test/{fit,geweke}.test.ts',
      'packages/position/test/room.test.ts',
      'packages/ranging/test/{calibration,hop-order}.test.ts',
      'packages/site/test/room-refit.test.ts',
    ],
    env: { TAGRANGE_QUICK: '1' },
    // Loading the workspace again for each file would take longer than the tests.
    isolate: false,
  },
});
