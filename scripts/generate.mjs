// npm run generate: rewrites the example traces, the JSON Schema and the config reference.
import { writeFileSync } from 'node:fs';
import { importSource } from './import-source.mjs';

const { GENERATED_FILES } = await importSource('scripts/generated-files.mjs');
for (const [file, content] of Object.entries(GENERATED_FILES)) writeFileSync(file, content);
