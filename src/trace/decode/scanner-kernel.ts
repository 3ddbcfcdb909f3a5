// The scanner's WebAssembly module, and views of its memory.
import code from '../../../.cache/wasm/scanner.base64?raw';
import { bytesOfBase64 } from '../../base/bytes';
import { once } from '../../base/once';
import { compile, instantiate, type WasmExports, type WasmValue } from '../../base/wasm';
import { BATCH_CAPACITY, RecordBatch } from '../records';

type WideColumn = 'highs' | 'lows' | 'sizes' | 'lines' | 'instructionHighs' | 'instructionLows';
export type Column = WideColumn | 'operations' | 'cores';
type Place = Column | 'text' | 'operationOf' | 'sizeOf' | 'coreOf';
type Result = 'stoppedAt' | 'firstLongRecord' | 'hasInstructions';

/** As wasm/scanner.ts has them. */
interface Exports extends WasmExports, Record<Place | Result | 'TEXT_BYTES', WasmValue> {
  setShape(
    separator: number,
    hasHexSize: boolean,
    takesPrefix: boolean,
    takesCoreAndInstruction: boolean,
    alignment: number,
    addressBits: number,
  ): void;
  scan(length: number, first: number, firstLine: number): number;
}

/** The tables of sizes and cores go by two digits, read as hexadecimal. This entry is for a line that has none. */
export const ABSENT = 256;

export interface Kernel {
  wasm: Exports;
  /** Where it writes records. A trace that has the thread to itself may be read into this batch, which saves a copy. */
  batch: RecordBatch;
  text: Uint8Array;
  operationOf: Uint8Array;
  sizeOf: Int16Array;
  coreOf: Int16Array;
}

/** The views stay valid, since the memory never grows. */
function kernelOf(wasm: Exports): Kernel {
  const { buffer } = wasm.memory;
  const wide = (column: WideColumn) => new Int32Array(buffer, wasm[column].value, BATCH_CAPACITY);
  const bytesAt = (place: Place, length: number) => new Uint8Array(buffer, wasm[place].value, length);
  const batch = Object.assign(new RecordBatch(buffer), {
    highs: wide('highs'),
    lows: wide('lows'),
    sizes: wide('sizes'),
    lines: wide('lines'),
    operations: bytesAt('operations', BATCH_CAPACITY),
    cores: bytesAt('cores', BATCH_CAPACITY),
    instructionHighs: wide('instructionHighs'),
    instructionLows: wide('instructionLows'),
  });
  return {
    wasm,
    batch,
    text: bytesAt('text', wasm.TEXT_BYTES.value),
    operationOf: bytesAt('operationOf', 256),
    sizeOf: new Int16Array(buffer, wasm.sizeOf.value, ABSENT + 1),
    coreOf: new Int16Array(buffer, wasm.coreOf.value, ABSENT + 1),
  };
}

/** There is no kernel where WebAssembly cannot be had. */
export const loadKernel = once(() => {
  const wasm = instantiate<Exports>(compile(bytesOfBase64(code)));
  return { kernel: wasm && kernelOf(wasm) };
});
