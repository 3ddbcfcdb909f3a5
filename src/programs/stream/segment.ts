// What is known of the code that has run: its files, its symbols, and the lines of each instruction.
import { withoutSignature } from '../capture/symbols';
import type { CodeFrame, ProgramObject } from '../debug/program-object';
import { Operation } from '../../trace/records';
import { Step } from './codes';

export interface LoadedObject {
  object: ProgramObject;
  bias: number;
}

const NO_FRAMES: CodeFrame[] = [];

/** glibc has a variant of some functions for each processor, and several names for most. */
function plainName(symbol: string): string {
  if (symbol.startsWith('_dl_')) return 'the dynamic linker';
  return withoutSignature(symbol.replace(/@.*|::h[0-9a-f]{16}$/, ''))
    .replace(/^__(GI_+)?(libc_)?(?=[a-z]+(_(avx|sse|ssse|evex|erms|fma).*)?$)/, '')
    .replace(/(?<=^[a-z]+)_(avx|sse|ssse|evex|erms|fma).*/, '')
    .replace(/\b(std|__cxx11|__detail)::/g, '');
}

export class SymbolName {
  private plain: string | undefined;

  constructor(private readonly full: string) {}

  get name(): string {
    return (this.plain ??= plainName(this.full));
  }
}

/** A run of instructions that has one way out. A step is a fetch, a read or a write. */
export class Segment {
  private frames: CodeFrame[][] | undefined;

  constructor(
    readonly loaded: LoadedObject | undefined,
    readonly symbol: SymbolName | undefined,
    private readonly words: Uint32Array,
  ) {}

  get length(): number {
    return this.words.length / Step.Words;
  }

  get mayBeOwn(): boolean {
    return this.loaded?.object.mayHaveOwnCode === true;
  }

  operationAt(step: number): Operation {
    return this.words[Step.Words * step] & Step.OperationMask;
  }

  sizeAt(step: number): number {
    return this.words[Step.Words * step] >>> Step.SizeShift;
  }

  instructionAt(step: number): number {
    return this.words[Step.Words * step + 2] * 2 ** 32 + this.words[Step.Words * step + 1];
  }

  /** As its file was linked. */
  linkedAddressAt(step: number): number {
    return this.instructionAt(step) - (this.loaded?.bias ?? 0);
  }

  /** Empty for a system library, whose lines only the raw view needs. */
  framesAt(step: number): CodeFrame[] {
    return this.mayBeOwn ? (this.frames ??= this.findFrames())[step] : NO_FRAMES;
  }

  /** The line that the instruction itself has, wherever that is. */
  rawFrameAt(step: number): CodeFrame | undefined {
    const place = this.loaded?.object.lineAt(this.linkedAddressAt(step));
    const innermost = this.framesAt(step).at(0);
    return (
      place && { ...place, function: innermost?.function ?? this.symbol?.name ?? '', isOwn: innermost?.isOwn === true }
    );
  }

  slice(from: number, to: number): Segment {
    return new Segment(this.loaded, this.symbol, this.words.subarray(Step.Words * from, Step.Words * to));
  }

  /** An instruction that the compiler gave no line takes that of its neighbour. */
  private findFrames(): CodeFrame[][] {
    let last = NO_FRAMES;
    const all = Array.from({ length: this.length }, (_, step) => {
      if (step > 0 && this.operationAt(step) !== Operation.Fetch) return last;
      const frames = this.loaded?.object.framesAt(this.linkedAddressAt(step)) ?? NO_FRAMES;
      return (last = frames.length > 0 ? frames : last);
    });
    const first = all.findIndex((frames) => frames.length > 0);
    return first > 0 ? all.fill(all[first], 0, first) : all;
  }
}
