// Turns the Valgrind tool's stream into batches of records. wasm/stream/ does all that is done for each record.
import code from '../../../.cache/wasm/stream.base64?raw';
import { bytesOfBase64 } from '../../base/bytes';
import { inputError } from '../../base/problem';
import { compile, instantiate, isTrap } from '../../base/wasm';
import { BATCH_CAPACITY, type Directive, RecordBatch, type SourceLine, shownSource } from '../../trace/records';
import { StreamLimit } from './codes';
import { Contexts } from './contexts';
import type { Pointer, StreamExports } from './exports';
import { type ProgramFiles, ProgramMap } from './program-map';

const COLUMNS = ['operations', 'highs', 'lows', 'sizes'] as const;
type Column = (typeof COLUMNS)[number] | 'cores' | 'instructionHighs' | 'instructionLows';

export interface DecoderOptions {
  files: ProgramFiles;
  cores: number;
  caches: number;
  /** A fetch from the same line of this size as the last is left out. Zero keeps every fetch. */
  fetchLine: number;
  only?: { function: string } | 'marks';
  /** Whether stored records are charged to their own instructions, and not to the user's lines. */
  isRaw: boolean;
  mostRecords: number;
  onBatch: (batch: RecordBatch) => void;
}

export interface TallyVisitor {
  /** A segment has run so often in a context. Its uses follow. */
  onRuns: (context: number, segment: number, runs: number) => void;
  onUse: (
    step: number,
    region: Pointer,
    accesses: number,
    totals: Pointer,
    fieldsLow: number,
    fieldsHigh: number,
  ) => void;
}

export class StreamDecoder {
  readonly wasm: StreamExports;
  readonly map: ProgramMap;
  readonly contexts = new Contexts();
  /** Of the instructions that stored records are charged to, since this was last emptied. */
  readonly newSources = new Map<string, SourceLine>();
  /** Whether it has stopped at `mostRecords`. */
  isCapped = false;
  records = 0;
  private readonly batch = new RecordBatch();
  private readonly charged = new Set<number>();
  /** A view of the batch in the decoder's memory. */
  private filled: RecordBatch | undefined;
  private inputLength = 0;
  private visitor: TallyVisitor | undefined;

  constructor(private readonly options: DecoderOptions) {
    const { files, only } = options;
    const wasm = instantiate<StreamExports>(compile(bytesOfBase64(code)), { host: this.imports() });
    if (!wasm) throw inputError('webassembly', 'Profiling needs WebAssembly. Start Node.js without --jitless');
    this.wasm = wasm;
    this.map = new ProgramMap(wasm, files, typeof only === 'object' ? only.function : undefined);
    wasm.setCores(options.cores);
    wasm.setCaches(options.caches);
    wasm.mergeFetches(options.fetchLine);
    wasm.restrict(typeof only === 'object', only === 'marks');
    if (only) this.batch.directives.push({ type: 'counting', isOn: false, index: 0, line: 0 });
    this.batch.lines.forEach((_, index, lines) => (lines[index] = index + 1));
  }

  /** Where the next bytes of the stream go. It is valid until the next call. */
  get room(): Uint8Array {
    const { wasm, inputLength } = this;
    return new Uint8Array(wasm.memory.buffer, wasm.INPUT.value + inputLength, StreamLimit.InputBytes - inputLength);
  }

  get threads(): number {
    return this.wasm.threadCount.value;
  }

  /** By core: the instructions that have been counted. */
  get fetches(): number[] {
    return Array.from(new BigUint64Array(this.wasm.memory.buffer, this.wasm.FETCHES.value, this.options.cores), Number);
  }

  /** So many bytes have been put in `room`. */
  take(length: number): void {
    const { wasm } = this;
    const [start, end] = [wasm.INPUT.value, wasm.INPUT.value + this.inputLength + length];
    let at = start;
    while (!this.isCapped) {
      const left = this.options.mostRecords - this.records;
      at = this.withinMemory(() => wasm.decode(at, end, Math.min(left, BATCH_CAPACITY)));
      if (!wasm.isFull.value) break;
      this.isCapped = left <= BATCH_CAPACITY;
      this.flush();
    }
    new Uint8Array(wasm.memory.buffer).copyWithin(start, at, end);
    this.inputLength = this.isCapped ? 0 : end - at;
  }

  /** Sends the records that are waiting. */
  flush(): void {
    const { batch, wasm } = this;
    batch.count = wasm.recordCount.value;
    this.copyColumns(this.options.cores > 1 ? ['cores', ...COLUMNS] : COLUMNS);
    this.records += batch.count;
    this.withinMemory(() => this.options.onBatch(batch));
    batch.clear();
    wasm.clearBatch();
  }

  /** During `onBatch`: gives the batch its records' instructions, and declares the regions that it needs. */
  prepareToStore(startsPart: boolean): void {
    const { batch, wasm } = this;
    batch.directives = [];
    wasm.writeInstructions(batch.count);
    wasm.declareRegions(batch.count, startsPart);
    batch.directives.sort((a, b) => a.index - b.index);
    batch.hasInstructions = true;
    this.copyColumns(['instructionHighs', 'instructionLows']);
  }

  visit(visitor: TallyVisitor): void {
    this.visitor = visitor;
    this.wasm.visitTallies();
  }

  /** The decoder's memory may grow at any call, so the batch that goes out has columns of its own. */
  private copyColumns(names: readonly Column[]): void {
    const { batch, wasm } = this;
    if (this.filled?.highs.length !== BATCH_CAPACITY)
      this.filled = new RecordBatch(wasm.memory.buffer, wasm.BATCH.value);
    for (const name of names) batch[name].set(this.filled[name].subarray(0, batch.count));
  }

  private withinMemory<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      if (!isTrap(error)) throw error;
      throw inputError('limit', "The program's code and heap blocks need more memory than the limit of 4 GiB");
    }
  }

  private chargedInstruction(context: number, id: number, step: number): number {
    const segment = this.map.segments[id];
    const own = {
      instruction: segment.instructionAt(step),
      frame: segment.mayBeOwn ? segment.rawFrameAt(step) : undefined,
    };
    const { instruction = 0, frame } =
      (this.options.isRaw ? own : this.contexts.chargeOf(context, segment, step).place) ?? {};
    if (!frame || this.charged.has(instruction)) return instruction;
    this.charged.add(instruction);
    const { file, line } = frame;
    const text = shownSource(this.options.files.linesOf(file).at(line - 1) ?? '');
    const source = this.newSources.get(`${line} ${file}`) ?? {
      file,
      line,
      function: frame.function,
      text,
      instructions: [],
    };
    this.newSources.set(`${line} ${file}`, source);
    source.instructions.push(BigInt(instruction));
    return instruction;
  }

  private imports(): Record<string, (...values: number[]) => unknown> {
    const { contexts } = this;
    const segmentAt = (id: number) => this.map.segments[id];
    const direct = (directive: Directive) => this.batch.directives.push(directive);
    return {
      onEvent: (event, words, count) => this.map.take(event, words, count),
      stackRegion: (thread) => this.map.stackRegion(thread),
      isInside: (context) => contexts.isInside(context),
      countedContext: (context, id) => contexts.countedContext(context, segmentAt(id)),
      contextOfCall: (context, id) =>
        contexts.contextOfCall(context, segmentAt(id), this.map.inside.has(segmentAt(id))),
      allocationRegion: (calls, count, size, isMapping) =>
        this.map.allocationRegion(
          Array.from(new Int32Array(this.wasm.memory.buffer, calls, count), segmentAt),
          size,
          isMapping !== 0,
        ),
      chargedInstruction: (context, id, step) => this.chargedInstruction(context, id, step),
      onCounting: (index, isOn) => direct({ type: 'counting', isOn: isOn !== 0, index, line: 0 }),
      onRegion: (index, pointer, start, size) => {
        const region = {
          name: this.map.regions.at(pointer)?.name ?? '',
          start: BigInt(start),
          end: BigInt(start + size),
        };
        direct({ type: 'region', region, index, line: 0 });
      },
      onRuns: (context, id, runs) => this.visitor?.onRuns(context, id, runs),
      onUse: (step, region, accesses, totals, low, high) =>
        this.visitor?.onUse(step, region, accesses, totals, low, high),
    };
  }
}
