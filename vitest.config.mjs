import { defineConfig } from 'vitest/config';
import { compileWasm } from './scripts/wasm.mjs';

await compileWasm();

const editorTests = 'test/editor/*.test.mjs';

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.mjs'],
          exclude: [editorTests],
          globalSetup: 'test/support/install-programs.mjs',
          setupFiles: 'test/support/seed.mjs',
          testTimeout: process.env.RUNS ? 0 : 120_000,
        },
      },
      {
        test: {
          name: 'editor',
          include: [editorTests],
          fileParallelism: false,
          testTimeout: 180_000,
          // On a loaded machine, VS Code now and then moves the focus between a click and a key.
          retry: 1,
          // The first run installs VS Code.
          hookTimeout: 1_200_000,
          expect: { poll: { timeout: 30_000, interval: 100 } },
        },
      },
    ],
  },
});
