// The library's types. Its interface is in a few files that need nothing else, so each is turned out by itself.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import typescript from 'typescript';

export function writeDeclarations() {
  for (const name of ['library/index', 'library/config', 'report/report', 'analysis/storage', 'base/problem']) {
    const { outputText, diagnostics } = typescript.transpileDeclaration(readFileSync(`src/${name}.ts`, 'utf8'), {
      reportDiagnostics: true,
    });
    if (diagnostics.length > 0) throw new Error(`${name}: ${diagnostics[0].messageText}`);
    mkdirSync(path.dirname(`dist/types/${name}`), { recursive: true });
    writeFileSync(`dist/types/${name}.d.ts`, outputText);
  }
}
