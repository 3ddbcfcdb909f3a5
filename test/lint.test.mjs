import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { describe, expect, onTestFinished, test } from 'vitest';
import config from '../eslint.config.mjs';

/** Lints some files with one rule as the project configures it. Returns the messages of the first file. */
async function lint(rule, files) {
  const cwd = mkdtempSync(join(tmpdir(), 'hitmap-lint-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  const eslint = new ESLint({
    cwd,
    overrideConfigFile: true,
    overrideConfig: [...config, typescript.configs.disableTypeChecked],
    ruleFilter: ({ ruleId }) => ruleId === rule,
  });
  const [{ messages }] = await eslint.lintFiles(Object.keys(files)[0]);
  return messages.map(({ line, message }) => `${line}: ${message.replaceAll('\\', '/')}`);
}

describe('import cycles', () => {
  const cyclesIn = (files) => lint('hitmap/no-import-cycle', files);

  test.each([
    "import type { A } from './a';",
    "import { type A } from './a';",
    "export type { A } from './a';",
    "export type * from './a';",
    "export * as a from './a';",
    "export type C = import('./a').A;",
    "import './a';",
    "await import('./a');",
  ])('a cycle of type imports that ends with %s is refused', async (last) => {
    const messages = await cyclesIn({
      'src/base/a.ts': "// A comment.\nimport type { B } from './b';",
      'src/base/b/index.ts': "import type { C } from '../c';",
      'src/base/c.ts': last,
    });
    expect(messages).toEqual(['2: Import cycle: src/base/a.ts → src/base/b/index.ts → src/base/c.ts → src/base/a.ts']);
  });

  test('the webview is held to the rule too', async () => {
    const messages = await cyclesIn({
      'webview/app.tsx': "import { Header } from './parts/header';",
      'webview/parts/header.tsx': "import type { Status } from '../app';",
    });
    expect(messages).toEqual(['1: Import cycle: webview/app.tsx → webview/parts/header.tsx → webview/app.tsx']);
  });

  test('a file is not blamed for shared imports, for a cycle that it only uses, or for a comment', async () => {
    const messages = await cyclesIn({
      'src/base/a.ts': "import './b';\nimport './c';\nimport './missing';\nimport './data.json';",
      'src/base/b.ts': "import './c';\n// import './a';",
      'src/base/c.ts': "import './b';",
      'src/base/data.json': '{}',
    });
    expect(messages).toEqual([]);
  });
});

describe('layers', () => {
  test.each([
    ['src/trace/a.ts', '../config/load', true],
    ['src/explore/sweep/a.ts', '../../protocol/worker', true],
    ['src/host/node/workers/a.ts', '../../../cli/main', true],
    ['src/config/schema/a.ts', '../../library', true],
    ['webview/parts/a.tsx', '../../src/host/node/pause', true],
    ['src/explore/sweep/a.ts', '../../trace/source', false],
    ['src/engine/coherence/protocols/a.ts', '../protocol', false],
    ['webview/parts/a.tsx', '../host', false],
  ])('%s importing a type from %s is refused: %s', async (file, path, isRefused) => {
    const messages = await lint('no-restricted-imports', { [file]: `import type { A } from '${path}';` });
    expect(messages).toEqual(isRefused ? [expect.stringContaining('Imports point down the layers')] : []);
  });

  test('every folder of src has a place among them', () => {
    const layered = config.filter(({ rules }) => rules?.['no-restricted-imports']).flatMap(({ files }) => files);
    expect(layered).toEqual(expect.arrayContaining(readdirSync('src').map((folder) => `src/${folder}/**/*.ts`)));
  });
});
