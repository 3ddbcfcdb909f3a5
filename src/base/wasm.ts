// The part of the WebAssembly API that is used here. Its own types come only with the browser's.
declare const WebAssembly:
  | {
      Module: new (bytes: Uint8Array) => object;
      Instance: new (module: object, imports: WasmImports) => { exports: unknown };
      RuntimeError: new () => Error;
    }
  | undefined;

/** An exported constant or variable. */
export interface WasmValue {
  value: number;
}

export interface WasmExports {
  /** Its buffer is replaced whenever it grows. */
  memory: { buffer: ArrayBuffer };
}

/** By module, then name. */
export type WasmImports = Record<string, Record<string, (...values: number[]) => unknown>>;

/** By their code. Instances of one module share its compiled code, so a second run starts at full speed. */
const modules = new Map<string, object>();

function bytesOf(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** Undefined under `--jitless`, and in a process that is short of address space. Any other failure is thrown. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- It types the module's exports.
export function instantiate<Exports extends WasmExports>(
  base64: string,
  imports: WasmImports = {},
): Exports | undefined {
  if (typeof WebAssembly === 'undefined') return undefined;
  const module = modules.get(base64) ?? new WebAssembly.Module(bytesOf(base64));
  modules.set(base64, module);
  try {
    return new WebAssembly.Instance(module, imports).exports as Exports;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export const isTrap = (error: unknown): boolean =>
  typeof WebAssembly !== 'undefined' && error instanceof WebAssembly.RuntimeError;
