import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.TAGRANGE_TEST_SEED ?? 1) });
