import { build } from 'esbuild';
import { compileWasm } from './wasm.mjs';

/** Imports a module that itself imports TypeScript from src. */
export async function importSource(file) {
  await compileWasm();
  const { outputFiles } = await build({
    entryPoints: [file],
    bundle: true,
    format: 'esm',
    platform: 'node',
    mainFields: ['module', 'main'],
    conditions: ['import'],
    banner: {
      js: `import { createRequire } from 'node:module'; const require = createRequire(${JSON.stringify(import.meta.url)});`,
    },
    loader: { '.yaml': 'text', '.base64': 'text' },
    write: false,
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}
