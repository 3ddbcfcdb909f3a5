// Bundles everything that runs into dist/.
import { build } from 'esbuild';
import { rmSync } from 'node:fs';

const shared = { bundle: true, minify: true, legalComments: 'eof', logLevel: 'warning', outdir: 'dist' };
const forNode = { ...shared, platform: 'node', target: 'node20', format: 'cjs', mainFields: ['module', 'main'] };

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({ ...forNode, entryPoints: { cli: 'src/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  build({ ...forNode, entryPoints: ['src/node/decoder-worker.ts'] }),
]);
