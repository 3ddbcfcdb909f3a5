// npm run generate
import { writeFileSync } from 'node:fs';
import { EXAMPLE_TRACES } from './traces.mjs';

for (const [name, linesOf] of Object.entries(EXAMPLE_TRACES)) writeFileSync(`examples/${name}.trace`, `${linesOf().join('\n')}\n`);
