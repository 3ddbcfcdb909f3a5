import fc from 'fast-check';

// The same cases on every run. SEED and RUNS try others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261220), numRuns: Number(process.env.RUNS ?? 300) });
