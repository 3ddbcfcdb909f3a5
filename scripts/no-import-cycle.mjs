// An ESLint rule against import cycles. Unlike eslint-plugin-import's no-cycle, it follows imports of types too.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const ENDINGS = ['', '.ts', '.tsx', '/index.ts', '/index.tsx'];

function resolveImport(importer, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  const stem = resolve(dirname(importer), specifier).replace(/\.js$/, '');
  return ENDINGS.map((ending) => resolve(stem + ending)).find((file) => /\.tsx?$/.test(file) && existsSync(file));
}

function specifierOf(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  const isDynamicImport = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
  return isDynamicImport ? node.arguments[0] : undefined;
}

/** The project's files that `text` imports or exports from, each with the offset at which it is named. */
function importsIn(file, text) {
  // ts.preProcessFile is quicker, but misses `export * as name`.
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  const imports = [];
  function visit(node) {
    const specifier = specifierOf(node);
    const target = specifier && ts.isStringLiteralLike(specifier) && resolveImport(file, specifier.text);
    if (target) imports.push({ target, offset: specifier.getStart(source) });
    ts.forEachChild(node, visit);
  }
  visit(source);
  return imports;
}

const scanned = new Map();

/** An editor keeps the linter loaded while files change, so an entry is good only until its file is written. */
function importsOnDisk(file) {
  const written = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (written === undefined) return [];
  if (scanned.get(file)?.written !== written) {
    scanned.set(file, { written, imports: importsIn(file, readFileSync(file, 'utf8')) });
  }
  return scanned.get(file).imports;
}

/** The shortest chain of imports from `start` to `goal`, if any. It adds the files that lead nowhere to `deadEnds`. */
function findChain(start, goal, deadEnds) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    if (deadEnds.has(file)) continue;
    for (const { target } of importsOnDisk(file)) if (!chains.has(target)) chains.set(target, [...chain, target]);
  }
  for (const file of chains.keys()) deadEnds.add(file);
  return undefined;
}

export const noImportCycle = {
  meta: { type: 'problem', schema: [], messages: { cycle: 'Import cycle: {{files}}' } },
  create: ({ cwd, filename, sourceCode, report }) => ({
    Program() {
      const deadEnds = new Set();
      for (const { target, offset } of importsIn(filename, sourceCode.text)) {
        const chain = findChain(target, filename, deadEnds);
        if (!chain) continue;
        const files = [filename, ...chain].map((file) => relative(cwd, file)).join(' → ');
        report({ loc: sourceCode.getLocFromIndex(offset), messageId: 'cycle', data: { files } });
      }
    },
  }),
};
