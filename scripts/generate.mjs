// npm run generate: rewrites the example traces, the JSON Schema and the config reference.
import { build } from 'esbuild';
import { writeFileSync } from 'node:fs';

const { outputFiles } = await build({
  entryPoints: ['scripts/generated-files.mjs'],
  bundle: true,
  format: 'esm',
  write: false,
});
const { GENERATED_FILES } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
for (const [file, content] of Object.entries(GENERATED_FILES)) writeFileSync(file, content);
