// Bundles everything that runs into dist/.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { writeDeclarations } from './declarations.mjs';
import { noticesFor } from './notices.mjs';
import { compileWasm } from './wasm.mjs';

const shared = {
  bundle: true,
  minify: true,
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
  outdir: 'dist',
  loader: { '.yaml': 'text', '.c': 'text', '.h': 'text', '.base64': 'text' },
};
const forNode = { ...shared, platform: 'node', target: 'node20', format: 'cjs', mainFields: ['module', 'main'] };

/** The launcher evaluates the commands itself, to give V8 its code cache. */
const asFunction = {
  banner: { js: '(function (require, __dirname) {' },
  footer: { js: '})' },
  supported: { 'dynamic-import': false },
};

await compileWasm();
rmSync('dist', { recursive: true, force: true });
const builds = await Promise.all([
  build({ ...forNode, entryPoints: { cli: 'src/cli/launcher.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  build({ ...forNode, entryPoints: { commands: 'src/cli/main.ts', run: 'src/cli/run-alone.ts' }, ...asFunction }),
  build({ ...forNode, entryPoints: { library: 'src/library/index.ts' } }),
  build({ ...forNode, entryPoints: { extension: 'src/extension/main.ts' }, external: ['vscode'] }),
  build({
    ...forNode,
    entryPoints: ['run', 'decoder', 'pager', 'job', 'capture', 'saving'].map(
      (name) => `src/host/node/workers/${name}-worker.ts`,
    ),
  }),
  build({
    ...shared,
    entryPoints: ['webview/panel.tsx', 'webview/report.tsx', 'webview/viewer.tsx'],
    target: 'chrome130',
    format: 'iife',
  }),
]);
writeFileSync(
  'dist/third-party-notices.txt',
  noticesFor(builds.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);
writeDeclarations();
for (const bundle of ['dist/commands.js', 'dist/run.js'])
  execFileSync(process.execPath, ['scripts/code-cache.mjs', bundle]);
