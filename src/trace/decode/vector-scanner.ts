import code from '../../../.cache/wasm/scanner.base64?raw';
import { LIMITS } from '../../base/limits';
import { once } from '../../base/once';
import { bytesOfBase64, compile, instantiate, type WasmExports, type WasmValue } from '../../base/wasm';
import { Byte, HEX_DIGITS } from './bytes';
import type { UsualLine } from '../format';
import { BATCH_CAPACITY, type RecordBatch } from '../records';
import { type LineScanner, UsualLineScanner } from './scanner';

type Place =
  'TEXT_BYTES' | 'text' | 'highs' | 'lows' | 'sizes' | 'lines' | 'operations' | 'operationOf' | 'digitOf' | 'stoppedAt';

/** As wasm/scanner.ts has them. */
interface Kernel extends WasmExports, Record<Place, WasmValue> {
  setShape(
    separator: number,
    radix: number,
    defaultSize: number,
    largestSize: number,
    takesPrefix: boolean,
    alignment: number,
    addressBits: number,
  ): void;
  scan(length: number, first: number, firstLine: number): number;
}

const kernel = once(() => instantiate<Kernel>(compile(bytesOfBase64(code))) ?? null);
/** One kernel serves every trace on this thread, and has the shape of this one. */
let served: { scanner: VectorScanner; stopsAtAmbiguities: boolean } | undefined;

/** Less text than this is not worth copying, nor, at the start of a short run, compiling for. */
const LEAST_BYTES = 4096;
/** After it has stopped at an unusual line, about this much goes to the plain scanner, and twice as much each time. */
const FIRST_REST = 256;
const LONGEST_REST = 4 * 1024 * 1024;
const NO_SEPARATOR = -1;

/** Gives the plainest lines to WebAssembly, and the rest to the plain scanner. */
export class VectorScanner implements LineScanner {
  nextLine = 1;
  stopsAtAmbiguities = false;
  private readonly plain: UsualLineScanner;
  private rest = FIRST_REST;
  private restLeft = 0;

  constructor(
    private readonly shape: UsualLine,
    coreIndexes: Int16Array,
    private readonly addressBits: number,
    stopsAtNativeSigns: boolean,
  ) {
    this.plain = new UsualLineScanner(shape, coreIndexes, addressBits, stopsAtNativeSigns);
  }

  scan(bytes: Uint8Array, start: number, end: number, batch: RecordBatch, firstLine: number): number {
    const { plain } = this;
    plain.stopsAtAmbiguities = this.stopsAtAmbiguities;
    this.nextLine = firstLine;
    let at = start;
    while (at < end && batch.count < BATCH_CAPACITY) {
      const wasm = this.restLeft <= 0 && end - at >= LEAST_BYTES ? kernel() : undefined;
      if (wasm) {
        at = this.scanVectors(wasm, bytes, at, end, batch);
        continue;
      }
      const restEnd = this.restLeft > 0 ? bytes.indexOf(Byte.LineFeed, at + this.restLeft) + 1 : 0;
      const to = restEnd > 0 && restEnd < end ? restEnd : end;
      const from = at;
      at = plain.scan(bytes, from, to, batch, this.nextLine);
      this.nextLine = plain.nextLine;
      this.restLeft -= at - from + 1;
      if (at < to) break;
    }
    return at;
  }

  private tellShape(wasm: Kernel): void {
    const { shape, plain } = this;
    const memory = new Uint8Array(wasm.memory.buffer);
    const hasSize = shape.size === 'hex' || shape.size === 'decimal';
    memory.set(plain.operations, wasm.operationOf.value);
    memory.set(
      HEX_DIGITS.map((digit) => (shape.size === 'hex' || digit < 10 ? digit : -1)),
      wasm.digitOf.value,
    );
    wasm.setShape(
      !hasSize ? NO_SEPARATOR : shape.sizeAfterComma ? Byte.Comma : Byte.Space,
      shape.size === 'hex' ? 16 : 10,
      shape.defaultSize ?? 0,
      (this.stopsAtAmbiguities ? shape.largestUnambiguousSize : undefined) ?? LIMITS.accessSize,
      plain.takesPrefix,
      shape.alignment ?? 1,
      this.addressBits,
    );
    served = { scanner: this, stopsAtAmbiguities: this.stopsAtAmbiguities };
  }

  private scanVectors(wasm: Kernel, bytes: Uint8Array, start: number, end: number, batch: RecordBatch): number {
    const { buffer } = wasm.memory;
    const length = Math.min(end - start, wasm.TEXT_BYTES.value);
    if (served?.scanner !== this || served.stopsAtAmbiguities !== this.stopsAtAmbiguities) this.tellShape(wasm);
    new Uint8Array(buffer).set(bytes.subarray(start, start + length), wasm.text.value);
    const first = batch.count;
    const added = (batch.count = wasm.scan(length, first, this.nextLine)) - first;
    for (const column of ['highs', 'lows', 'sizes', 'lines'] as const)
      batch[column].set(new Int32Array(buffer, wasm[column].value + 4 * first, added), first);
    batch.operations.set(new Uint8Array(buffer, wasm.operations.value + first, added), first);
    batch.cores.fill(0, first, batch.count);
    this.nextLine += added;

    const read = wasm.stoppedAt.value;
    if (read >= LEAST_BYTES) this.rest = FIRST_REST;
    // Short of the last line of its text, only an unusual line or a full batch stops it.
    if (batch.count < BATCH_CAPACITY && length - read > FIRST_REST)
      this.restLeft = this.rest = Math.min(2 * this.rest, LONGEST_REST);
    return start + read;
  }
}
