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

/** Compiled code, which its instances share. */
export type WasmModule = object;

/** Undefined under `--jitless`. */
export const compile = (bytes: Uint8Array): WasmModule | undefined =>
  typeof WebAssembly === 'undefined' ? undefined : new WebAssembly.Module(bytes);

/** Undefined for no module, and in a process that is short of address space. Any other failure is thrown. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- It types the module's exports.
export function instantiate<Exports extends WasmExports>(
  module: WasmModule | undefined,
  imports: WasmImports = {},
): Exports | undefined {
  if (!module || !WebAssembly) return undefined;
  try {
    return new WebAssembly.Instance(module, imports).exports as Exports;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export const isTrap = (error: unknown): boolean =>
  typeof WebAssembly !== 'undefined' && error instanceof WebAssembly.RuntimeError;
