import { defineConfig } from 'vitest/config';
import { compileWasm } from './scripts/wasm.mjs';
import { missingFor, NEEDS } from './test/support/programs.mjs';
import { SkippedReporter } from './test/support/skipped-reporter.mjs';

await compileWasm();

const editorTests = 'test/editor/*.test.mjs';
const requirePrograms = 'test/support/require-programs.mjs';

/** `built` needs dist/, and `slow` cannot be made quick by having fewer cases. */
const TAGS = [...Object.keys(NEEDS), 'built', 'slow'];
// A tag with `skip: false` would overrule the test's other tags.
const tagsSkipping = (isSkipped) => TAGS.map((name) => (isSkipped(name) ? { name, skip: true } : { name }));
const tags = tagsSkipping((tag) => !process.env.CI && missingFor([tag]).length > 0);

export default defineConfig({
  test: {
    reporters: ['default', new SkippedReporter()],
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.mjs'],
          exclude: [editorTests],
          tags,
          setupFiles: [requirePrograms, 'test/support/seed.mjs'],
          testTimeout: process.env.RUNS ? 0 : 120_000,
        },
      },
      {
        test: {
          name: 'quick',
          include: ['test/{config,engine,run,timing,trace}/**/*.test.mjs'],
          // It adds a policy to the source's list, which the other files would see.
          exclude: ['test/engine/hosted-policies.test.mjs'],
          tags: tagsSkipping(() => true),
          setupFiles: ['test/support/seed.mjs', 'test/support/fewer-runs.mjs'],
          // Loading the source once for each file would take as long as the tests.
          isolate: false,
          maxWorkers: '100%',
          sequence: { groupOrder: 2 },
          testTimeout: 120_000,
        },
      },
      {
        test: {
          name: 'editor',
          include: [editorTests],
          tags,
          setupFiles: requirePrograms,
          sequence: { groupOrder: 1 },
          fileParallelism: false,
          testTimeout: 180_000,
          // The first run installs VS Code.
          hookTimeout: 1_200_000,
          expect: { poll: { timeout: 30_000, interval: 100 } },
        },
      },
    ],
  },
});
