import type { Region } from '../../base/address';
import { lastTrue } from '../../base/search';
import type { SourceLine } from '../../trace/records';
import type { TextOf } from './block-names';
import { type Frames, ownFrameOf } from './symbols';

const MEMO = 4096;

/** A first pass over a run: which instructions and globals it uses, so that only those are named in its trace. */
export class Survey {
  readonly instructions = new Set<number>();
  private readonly used = new Set<Region>();
  private readonly starts: number[];
  /** By a hash of an instruction: it, and the stretch of addresses that it was last seen in. */
  private readonly memo = new Float64Array(3 * MEMO);

  /** `globals` are in the order of their addresses. */
  constructor(private readonly globals: Region[]) {
    this.starts = globals.map(({ start }) => Number(start));
  }

  get usedGlobals(): Region[] {
    return this.globals.filter((region) => this.used.has(region));
  }

  note(code: number, address: number): void {
    const { memo, starts } = this;
    const at = 3 * (code & (MEMO - 1));
    if (memo[at] === code && address >= memo[at + 1] && address < memo[at + 2]) return;
    const index = lastTrue(starts.length, (each) => starts[each] <= address);
    const end = index < 0 ? 0 : Number(this.globals[index].end);
    const isInside = address < end;
    if (isInside) this.used.add(this.globals[index]);
    if (code !== 0) this.instructions.add(code);
    memo.set([code, isInside ? starts[index] : end, isInside ? end : (starts.at(index + 1) ?? Infinity)], at);
  }
}

export interface SourceOptions {
  textOf: TextOf;
  /** Whether what a system header's inlined code does counts as its caller's line. */
  foldsHeaders: boolean;
  /** What must be added to an address in the program's file to give that in the trace. */
  bias?: number;
}

export function sourceLinesOf(
  instructions: Iterable<number>,
  frames: Frames,
  { textOf, foldsHeaders, bias = 0 }: SourceOptions,
): SourceLine[] {
  const lines = new Map<string, SourceLine>();
  for (const code of [...instructions].sort((a, b) => a - b)) {
    const frame = (foldsHeaders ? ownFrameOf(frames.get(code)) : undefined) ?? frames.get(code)?.at(0);
    if (!frame) continue;
    const key = `${frame.line} ${frame.file}`;
    const line = lines.get(key) ?? { ...frame, text: textOf(frame), instructions: [] };
    line.instructions.push(BigInt(code + bias));
    lines.set(key, line);
  }
  return [...lines.values()].sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}
