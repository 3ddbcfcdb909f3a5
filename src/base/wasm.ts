// The part of the WebAssembly API that is used here. Its own types come only with the browser's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
  RuntimeError: new () => Error;
};

/** An exported constant or variable. */
export interface WasmValue {
  value: number;
}

export interface WasmExports {
  /** Its buffer is replaced whenever it grows. */
  memory: { buffer: ArrayBuffer };
}

/** Undefined where it cannot be had: on a processor with no SIMD, under `--jitless`, or short of address space. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- It types the module's exports.
export function instantiate<Exports extends WasmExports>(base64: string): Exports | undefined {
  try {
    const bytes = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Exports;
  } catch {
    return undefined;
  }
}

export const isTrap = (error: unknown): boolean => error instanceof WebAssembly.RuntimeError;
