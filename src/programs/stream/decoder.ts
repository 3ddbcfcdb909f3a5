// Turns the Valgrind tool's stream into batches of records. wasm/stream/ does all that is done for each record.
import code from '../../../.cache/wasm/stream.base64?raw';
import { bytesOf, bytesOfBase64, copyBytes } from '../../base/bytes';
import { inputError } from '../../base/problem';
import { compile, instantiate, isTrap } from '../../base/wasm';
import { BATCH_CAPACITY, type Directive, RecordBatch, type SourceLine, shownSource } from '../../trace/records';
import type { BatchCost } from '../../trace/store/costly-parts';
import { ListedField, StreamLimit } from './codes';
import { Contexts } from './contexts';
import type { Pointer, StreamExports } from './exports';
import { type ProgramFiles, ProgramMap } from './program-map';
import { type Slot, SlotField } from './slot';

const COLUMNS = ['operations', 'highs', 'lows', 'sizes'] as const;
type Column = (typeof COLUMNS)[number] | 'cores' | 'instructionHighs' | 'instructionLows';

export interface DecoderOptions {
  files: ProgramFiles;
  cores: number;
  caches: number;
  /** A fetch is left out if its line, of this size, is the last that was fetched in its set, of so many. */
  sureFetches?: { line: number; sets: number };
  only?: { function: string } | 'marks';
  /** Whether stored records are charged to their own instructions, and not to the user's lines. */
  isRaw: boolean;
  mostRecords: number;
}

export interface CoreFetches {
  /** All that have been counted. */
  instructions: number;
  /** Those that were left out, and crossed the edge of a line. */
  straddles: number;
}

export interface TallyVisitor {
  /** A segment has run so often in a context. Its uses follow. */
  onRuns: (context: number, segment: number, runs: number, fetches: number) => void;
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
  private slot: Slot | undefined;
  private batches = 0;
  private regions: Directive[] = [];
  private readonly charged = new Set<number>();
  /** A view of the batch in the decoder's memory. */
  private filled: RecordBatch | undefined;
  private inputStart = 0;
  private inputEnd = 0;
  private visitor: TallyVisitor | undefined;

  constructor(private readonly options: DecoderOptions) {
    const { files, only, sureFetches } = options;
    const wasm = instantiate<StreamExports>(compile(bytesOfBase64(code)), { host: this.imports() });
    if (!wasm) throw inputError('webassembly', 'Profiling needs WebAssembly. Start Node.js without --jitless');
    this.wasm = wasm;
    this.map = new ProgramMap(wasm, files, typeof only === 'object' ? only.function : undefined);
    wasm.setCores(options.cores);
    wasm.setCaches(options.caches);
    // With more sets, a fetch could be written after counting has gone on or off.
    if (sureFetches) wasm.leaveOutFetches(sureFetches.line, only ? 1 : sureFetches.sets);
    wasm.restrict(typeof only === 'object', only === 'marks');
  }

  /** Where the next bytes of the stream go. It is valid until the next call. */
  get room(): Uint8Array {
    const { wasm, inputEnd } = this;
    return new Uint8Array(wasm.memory.buffer, wasm.INPUT.value + inputEnd, StreamLimit.InputBytes - inputEnd);
  }

  get threads(): number {
    return this.wasm.threadCount.value;
  }

  get fetches(): CoreFetches[] {
    const { wasm } = this;
    return Array.from({ length: this.options.cores }, (_, core) => ({
      instructions: wasm.instructionsOf(core),
      straddles: wasm.leftOutStraddlesOf(core),
    }));
  }

  /** So many bytes have been put in `room`. */
  add(length: number): void {
    this.inputEnd += length;
  }

  /** Returns true when the batch is full, and false when all the input has been taken. */
  fill(): boolean {
    const { wasm } = this;
    const [input, left] = [wasm.INPUT.value, this.options.mostRecords - this.records];
    const decode = () => wasm.decode(input + this.inputStart, input + this.inputEnd, Math.min(left, BATCH_CAPACITY));
    this.inputStart = this.isCapped ? this.inputEnd : this.withinMemory(decode) - input;
    if (wasm.isFull.value && !this.isCapped) {
      this.isCapped = left <= BATCH_CAPACITY;
      return true;
    }
    new Uint8Array(wasm.memory.buffer, input).copyWithin(0, this.inputStart, this.inputEnd);
    [this.inputStart, this.inputEnd] = [0, this.inputEnd - this.inputStart];
    return false;
  }

  /** Starts a batch in a slot that the engine has given back. */
  open(slot: Slot): void {
    this.wasm.openBatch(slot.index);
    slot.clear(++this.batches);
    this.slot = slot;
  }

  /** Moves the batch into its slot, which is then the engine's. */
  close({ batch, header }: Slot): void {
    batch.count = header[SlotField.Records] = this.wasm.recordCount.value;
    this.records += batch.count;
    this.copyColumns(batch, this.options.cores > 1 ? ['cores', ...COLUMNS] : COLUMNS);
  }

  /** Counts what became of a slot's records. Returns its reads and writes that missed, and the ticks that those lost. */
  countResults({ index, header, listed }: Slot): BatchCost {
    const { wasm } = this;
    const count = header[SlotField.Listed];
    if (count > 0)
      copyBytes(bytesOf(listed.subarray(0, ListedField.Width * count)), wasm.memory.buffer, wasm.LISTED.value);
    this.withinMemory(() => wasm.countListed(index, count, header[SlotField.DataLine], header[SlotField.FetchLine]));
    const misses = wasm.listedMisses.value;
    return { misses, ticksLost: wasm.listedMissTicks.value - misses * header[SlotField.HitTicks] };
  }

  /** Returns what adds the ticks of some records, for a clock that times them later. */
  awaitTicks(slot: Slot, from: number, to: number): (time: { ticks: Float64Array | null }) => void {
    const { wasm } = this;
    const origins = new Int32Array(wasm.memory.buffer, wasm.originsOf(slot.index), 2 * to).slice(2 * from);
    return ({ ticks }) => ticks?.forEach((each, nth) => wasm.addTicks(origins[2 * nth], each));
  }

  /** Gives a slot's batch its records' instructions, and declares the regions that it needs. */
  prepareToStore({ index, batch, batchNumber }: Slot, startsPart: boolean): void {
    this.regions = [];
    this.wasm.writeInstructions(index, batch.count);
    this.wasm.declareRegions(index, batchNumber, batch.count, startsPart);
    batch.directives = this.regions.sort((a, b) => a.index - b.index);
    batch.hasInstructions = true;
    this.copyColumns(batch, ['instructionHighs', 'instructionLows']);
  }

  visit(visitor: TallyVisitor): void {
    this.visitor = visitor;
    this.wasm.visitTallies();
  }

  private copyColumns(batch: RecordBatch, names: readonly Column[]): void {
    const { wasm } = this;
    if (this.filled?.highs.length !== BATCH_CAPACITY)
      this.filled = new RecordBatch(wasm.memory.buffer, wasm.BATCH.value);
    for (const name of batch.count > 0 ? names : [])
      copyBytes(bytesOf(this.filled[name].subarray(0, batch.count)), batch.buffer, batch[name].byteOffset);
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
      onCounting: (record) => this.slot?.toggleCounting(record),
      onRegion: (index, pointer, start, size) => {
        const region = {
          name: this.map.regions.at(pointer)?.name ?? '',
          start: BigInt(start),
          end: BigInt(start + size),
        };
        this.regions.push({ type: 'region', region, index, line: 0 });
      },
      onRuns: (context, id, runs, fetches) => this.visitor?.onRuns(context, id, runs, fetches),
      onUse: (step, region, accesses, totals, low, high) =>
        this.visitor?.onUse(step, region, accesses, totals, low, high),
    };
  }
}
