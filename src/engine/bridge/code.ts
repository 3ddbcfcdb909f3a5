import code from '../../../.cache/wasm/engine.base64?raw';
import placesText from '../../../.cache/wasm/engine.places.txt?raw';
import { bytesOfBase64 } from '../../base/bytes';
import { once } from '../../base/once';
import { compile, type WasmModule } from '../../base/wasm';

const MOST_MODULES_KEPT = 16;

/** By traits, least recently used first. A module keeps its optimised code, so a second run starts at full speed. */
const modules = new Map<number, WasmModule | undefined>();
const template = once(() => ({ bytes: bytesOfBase64(code), places: placesText.split(' ').map(Number) }));

/** Of a positive number, padded to five bytes. */
const leb128Of = (value: number) => [...[0, 7, 14, 21].map((shift) => ((value >> shift) & 0x7f) | 0x80), value >> 28];

/** The engine's code, with a machine's traits written into it as a constant. Undefined where there is no WebAssembly. */
export function moduleFor(traits: number): WasmModule | undefined {
  const module = modules.get(traits) ?? compileFor(traits);
  modules.delete(traits);
  modules.set(traits, module);
  if (modules.size > MOST_MODULES_KEPT) modules.delete([...modules.keys()][0]);
  return module;
}

function compileFor(traits: number): WasmModule | undefined {
  const { bytes, places } = template();
  const constant = leb128Of(traits);
  for (const at of places) bytes.set(constant, at);
  return compile(bytes);
}
