// Compiles wasm/ with AssemblyScript into .cache/wasm, as text that the source imports.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const FLAGS = '-O3 --runtime stub --enable simd --noAssert --use abort='.split(' ');
const MODULES = { scanner: [] };
const STAMP = '.cache/wasm/sources.sha256';

export async function compileWasm() {
  const hash = createHash('sha256').update(JSON.stringify([FLAGS, MODULES]));
  for (const file of readdirSync('wasm')) hash.update(readFileSync(`wasm/${file}`));
  const wanted = hash.digest('hex');
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === wanted) return;

  mkdirSync('.cache/wasm', { recursive: true });
  const { main } = await import('assemblyscript/asc');
  for (const [name, flags] of Object.entries(MODULES)) {
    const writeFile = (_, bytes) => writeFileSync(`.cache/wasm/${name}.base64`, Buffer.from(bytes).toString('base64'));
    const { error, stderr } = await main([`wasm/${name}.ts`, '--outFile', 'module.wasm', ...FLAGS, ...flags], {
      writeFile,
    });
    if (error) throw new Error(stderr.toString());
  }
  writeFileSync(STAMP, wanted);
}
