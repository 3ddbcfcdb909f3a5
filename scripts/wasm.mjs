// Compiles wasm/ with AssemblyScript into .cache/wasm, as text that the source imports.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const FLAGS = '-O3 --runtime stub --noAssert --use abort='.split(' ');

/** `sources` are the folders and files that a module may import. */
const MODULES = {
  scanner: { entry: 'wasm/scanner.ts', flags: ['--enable', 'simd'], sources: ['wasm/scanner.ts', 'wasm/records.ts'] },
  // The bytes below the base stay zero, so that "no line" reads as a row of zeros.
  engine: {
    entry: 'wasm/engine/index.ts',
    flags: ['--memoryBase', '4096'],
    sources: ['wasm/engine', 'src/engine/codes', 'src/base/most.ts'],
  },
};

const filesIn = (source) =>
  source.endsWith('.ts')
    ? [source]
    : readdirSync(source, { recursive: true })
        .filter((file) => file.endsWith('.ts'))
        .map((file) => `${source}/${file}`)
        .sort();

async function compile(name, { entry, flags, sources }) {
  const options = [entry, '--outFile', 'module.wasm', ...FLAGS, ...flags];
  const hash = createHash('sha256').update(JSON.stringify(options));
  for (const file of [...sources, 'src/trace/operation.ts'].flatMap(filesIn)) hash.update(readFileSync(file));
  const [stamp, wanted] = [`.cache/wasm/${name}.sha256`, hash.digest('hex')];
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;

  const { main } = await import('assemblyscript/asc');
  const writeFile = (_, bytes) => writeFileSync(`.cache/wasm/${name}.base64`, Buffer.from(bytes).toString('base64'));
  const { error, stderr } = await main(options, { writeFile });
  if (error) throw new Error(stderr.toString());
  writeFileSync(stamp, wanted);
}

export async function compileWasm() {
  mkdirSync('.cache/wasm', { recursive: true });
  for (const [name, module] of Object.entries(MODULES)) await compile(name, module);
}
