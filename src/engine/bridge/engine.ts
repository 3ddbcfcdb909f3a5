import { inputError } from '../../base/problem';
import type { Snapshot, Stateful } from '../../base/snapshot';
import { instantiate, isTrap, type WasmImports } from '../../base/wasm';
import { moduleFor } from './code';
import type { EngineExports, Pointer } from './exports';

const NO_WEBASSEMBLY =
  'The engine needs WebAssembly. Start Node.js without --jitless and, under ulimit -v, with --disable-wasm-trap-handler';

/** One instance of the engine's WebAssembly, and the ways to read its memory. Each simulator has its own. */
export class Engine implements Stateful {
  readonly wasm: EngineExports;
  /** All of its memory. Growth replaces this and every other view, so keep none across a call into the engine. */
  private integers: Int32Array;

  constructor(traits: number, imports: WasmImports) {
    const wasm = instantiate<EngineExports>(moduleFor(traits), imports);
    if (!wasm) throw inputError('webassembly', NO_WEBASSEMBLY);
    this.wasm = wasm;
    this.integers = new Int32Array(wasm.memory.buffer);
  }

  get buffer(): ArrayBufferLike {
    if (this.integers.length === 0) this.integers = new Int32Array(this.wasm.memory.buffer);
    return this.integers.buffer;
  }

  integerAt(pointer: Pointer): number {
    if (this.integers.length === 0) this.integers = new Int32Array(this.wasm.memory.buffer);
    return this.integers[pointer >>> 2];
  }

  integersAt(pointer: Pointer, length: number): Int32Array {
    return new Int32Array(this.buffer, pointer >>> 0, length);
  }

  floatsAt(pointer: Pointer, length: number): Float64Array {
    return new Float64Array(this.buffer, pointer >>> 0, length);
  }

  /** The answer of a function that describes something, given the count that it returned. */
  numbers(count: number): number[] {
    return Array.from(this.floatsAt(this.wasm.numbersAt(), count));
  }

  /** Runs something that may allocate. The engine traps only when it cannot. */
  withinMemory<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      if (!isTrap(error)) throw error;
      const message =
        'The caches and the lines that they have seen need more memory than there is, or than the limit of 4 GiB';
      throw inputError('limit', `${message}; use smaller caches, fewer cores or a shorter trace`);
    }
  }

  saveState(snapshot: Snapshot): void {
    const { wasm } = this;
    const [start, end] = [wasm.heapStart(), wasm.heapEnd() >>> 0];
    const heap = () => new Uint8Array(this.buffer, start, end - start);
    const fixedState = () => new Uint8Array(this.buffer).subarray(wasm.fixedStateStart(), wasm.fixedStateEnd());
    snapshot.memory(wasm, fixedState(), fixedState);
    snapshot.memory(this, heap(), () => (wasm.rewindHeap(end), heap()));
  }
}
