// ChampSim's `input_instr`. A binary trace has no lines, so each record counts as one, as in its native listing.
import { hexOfHalves } from '../../base/address';
import { joinBytes } from '../../base/encoding';
import { inputError } from '../../base/problem';
import { counted, formatCount } from '../../base/words';
import {
  BatchFiller,
  checkLineCount,
  type DecodeOptions,
  type Decoder,
  tooWide,
  type TraceSummary,
} from '../decode/decoding';
import { tooWideBits } from '../decode/bytes';
import type { TraceFormat } from '../format';
import { Operation } from '../records';
import { newFacts } from '../instruction-facts';
import { ChampSimFacts } from './champsim-facts';
import { native } from './native';

/** In bytes. */
const enum Field {
  Address = 0,
  IsBranch = 8,
  IsTaken = 9,
  Destinations = 16,
  Sources = 32,
  End = 64,
}

/** Its lines are those of its listing. */
export const champsim: TraceFormat = {
  ...native,
  name: 'champsim',
  summary: "ChampSim's binary records of 64 bytes",
  analyseSample: () => ({ fitting: 0 }),
};

const hasFlags = (bytes: Uint8Array, at: number) => (bytes[at + Field.IsBranch] | bytes[at + Field.IsTaken]) <= 1;

/** Its address is one that a machine has, and its operands are no flags or counts. */
function isPlausible(instruction: DataView): boolean {
  const wordAt = (offset: number) => instruction.getBigInt64(offset, true);
  const isOperand = (word: bigint) => word <= 0n || word >= 4n;
  const address = wordAt(Field.Address);
  return (
    address !== 0n &&
    [0n, -1n].includes(address >> 56n) &&
    [2, 3, 4, 5, 6, 7].every((slot) => isOperand(wordAt(8 * slot)))
  );
}

export function isChampSim(head: Uint8Array): boolean {
  const starts = Array.from(
    { length: Math.min(1000, Math.floor(head.length / Field.End)) },
    (_, index) => index * Field.End,
  );
  const fitting = starts.filter(
    (at) => isPlausible(new DataView(head.buffer, head.byteOffset + at, Field.End)) && hasFlags(head, at),
  );
  return fitting.length > 0.9 * starts.length;
}

/** Gives each instruction's fetch, then its reads, then its writes. */
export class ChampSimDecoder implements Decoder {
  private readonly filler: BatchFiller;
  private readonly tooWide: { high: number; low: number };
  private readonly facts: ChampSimFacts | undefined;
  private unfinished: Uint8Array = new Uint8Array();
  private instructions = 0;
  private nextLine = 1;

  constructor(private readonly options: DecodeOptions) {
    this.filler = new BatchFiller(options);
    this.facts = options.wantsInstructionFacts ? new ChampSimFacts() : undefined;
    this.tooWide = tooWideBits(options.addressBits ?? 64);
  }

  push(chunk: Uint8Array): void {
    checkLineCount(this.nextLine, this.options);
    const bytes = this.unfinished.length > 0 ? joinBytes([this.unfinished, chunk]) : chunk;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const { batch } = this.filler;
    let at = 0;
    for (; at + Field.End <= bytes.length; at += Field.End, this.instructions++) {
      if (!hasFlags(bytes, at)) this.fail(`${this.place()} is not one of ChampSim's: its branch flags are not 0 or 1`);
      this.add(Operation.Fetch, view, at + Field.Address);
      this.facts?.read(view, at, (batch.instructionFacts ??= newFacts()), batch.count - 1);
      for (let field = Field.Sources; field < Field.End; field += 8) this.add(Operation.Read, view, at + field);
      for (let field = Field.Destinations; field < Field.Sources; field += 8)
        this.add(Operation.Write, view, at + field);
    }
    this.unfinished = new Uint8Array(bytes.subarray(at));
  }

  finish(): TraceSummary {
    const { length } = this.unfinished;
    if (length > 0)
      this.fail(`${this.place()} is cut short, after ${counted(length, 'byte')} of ChampSim's ${Field.End}`);
    this.filler.send();
    return { format: champsim.name, passedOver: 0, warnings: [] };
  }

  private add(operation: Operation, view: DataView, at: number): void {
    const [low, high] = [view.getInt32(at, true), view.getInt32(at + 4, true)];
    if ((low | high) === 0 && operation !== Operation.Fetch) return;
    if (((high & this.tooWide.high) | (low & this.tooWide.low)) !== 0)
      this.fail(tooWide(hexOfHalves(high, low), this.options), 'wide-address');
    this.filler.add(operation, 0, high, low, 1, this.nextLine++);
  }

  private place(): string {
    return `Instruction ${formatCount(this.instructions + 1)}, at byte ${formatCount(this.instructions * Field.End)},`;
  }

  private fail(message: string, code = 'bad-record'): never {
    throw inputError(code, message, {
      file: this.options.file,
      span: { line: this.nextLine, column: 1, endColumn: 2 },
    });
  }
}
