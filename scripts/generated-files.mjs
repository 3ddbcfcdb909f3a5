// The files that are made from the source and kept in the repository, by path. A test checks that they are current.
import { jsonSchema } from '../src/config/schema/json-schema';
import { configReference } from './config-reference.mjs';
import { configType } from './config-type.mjs';
import { EXAMPLE_TRACES } from './example-traces.mjs';

export const GENERATED_FILES = {
  ...Object.fromEntries(
    Object.entries(EXAMPLE_TRACES).map(([name, linesOf]) => [`examples/${name}.trace`, `${linesOf().join('\n')}\n`]),
  ),
  'schema/hitmap.schema.json': `${JSON.stringify(jsonSchema(), null, 2)}\n`,
  'src/library/config.ts': configType(jsonSchema()),
  'docs/config-keys.md': configReference(),
};
