// Compiles wasm/*.ts with AssemblyScript into .cache/wasm, as text that the source imports.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const FLAGS = '-O3 --runtime stub --enable simd --noAssert --use abort='.split(' ');

export async function compileWasm() {
  mkdirSync('.cache/wasm', { recursive: true });
  for (const file of readdirSync('wasm').filter((name) => name.endsWith('.ts'))) {
    const [output, stamp] = ['base64', 'sha256'].map((ending) => `.cache/wasm/${file.replace(/ts$/, ending)}`);
    const hash = createHash('sha256')
      .update(readFileSync(`wasm/${file}`))
      .update(FLAGS.join())
      .digest('hex');
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) continue;
    const { main } = await import('assemblyscript/asc');
    const writeFile = (_, bytes) => writeFileSync(output, Buffer.from(bytes).toString('base64'));
    const { error, stderr } = await main([`wasm/${file}`, '--outFile', 'module.wasm', ...FLAGS], { writeFile });
    if (error) throw new Error(stderr.toString());
    writeFileSync(stamp, hash);
  }
}
