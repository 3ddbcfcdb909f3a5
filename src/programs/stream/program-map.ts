// Takes the stream's declarations, and names the program's code and data for the decoder.
import { allocationSiteOf } from '../debug/allocation-site';
import type { ProgramObject } from '../debug/program-object';
import { Ending, Notice, Step, StreamEvent } from './codes';
import { DataRegions } from './data-regions';
import type { Pointer, StreamExports } from './exports';
import { type LoadedObject, Segment, SymbolName } from './segment';

/** A smaller local counts as `stack`. */
const LEAST_NAMED_LOCAL = 1024;

export interface ProgramFiles {
  open(path: string): ProgramObject | undefined;
  linesOf(file: string): string[];
}

const utf8 = new TextDecoder();
const pairAt = (words: Uint32Array, index: number) => words[index + 1] * 2 ** 32 + words[index];

function textOf({ buffer, byteOffset, byteLength }: Uint32Array): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  return utf8.decode(bytes.subarray(0, bytes.indexOf(0)));
}

export class ProgramMap {
  readonly segments: Segment[] = [];
  readonly regions: DataRegions;
  /** By their numbers in the stream. A file that cannot be read has none. */
  readonly objects: (LoadedObject | undefined)[] = [undefined];
  readonly notices = new Set<Notice>();
  /** The first byte of the last instruction that Valgrind could not run. */
  unknownOpcode: number | undefined;
  /** Whether the program has marks that were not asked for. */
  hasUnusedMarks = false;
  /** Those of `segments` that are in the function that counting is restricted to. */
  readonly inside = new Set<Segment>();
  private readonly symbols: (SymbolName | undefined)[] = [undefined];

  constructor(
    private readonly wasm: StreamExports,
    readonly files: ProgramFiles,
    private readonly countedFunction: string | undefined,
  ) {
    this.regions = new DataRegions(wasm);
  }

  take(event: StreamEvent, pointer: Pointer, count: number): void {
    const words = new Uint32Array(this.wasm.memory.buffer, pointer, count);
    if (event === StreamEvent.Segment) this.addSegment(words, pointer);
    else if (event === StreamEvent.Function) this.symbols.push(new SymbolName(textOf(words)));
    else if (event === StreamEvent.Object)
      this.addObject(textOf(words.subarray(4)), pairAt(words, 0), pairAt(words, 2));
    else if (event === StreamEvent.Notice) this.notices.add(words[0]);
    else if (event === StreamEvent.UnknownInstruction) this.unknownOpcode = words[0];
    else if (event === StreamEvent.Mark) this.hasUnusedMarks = true;
  }

  stackRegion(thread: number): Pointer {
    return this.regions.pointerTo({ name: thread === 0 ? 'stack' : `stack-${thread}` });
  }

  /** Zero for a mapping that the user's code did not ask for, such as a library's own. */
  allocationRegion(callers: Segment[], size: number, isMapping: boolean): Pointer {
    if (isMapping && !callers[0].mayBeOwn) return 0;
    const calls = callers.flatMap((segment) =>
      segment.loaded ? [{ object: segment.loaded.object, address: segment.linkedAddressAt(segment.length - 1) }] : [],
    );
    const site = allocationSiteOf(calls, size, (file) => this.files.linesOf(file));
    return site || !isMapping ? this.regions.pointerTo(site ?? { name: 'heap' }) : 0;
  }

  private addObject(path: string, start: number, fileOffset: number): void {
    const object = this.files.open(path);
    const bias = object?.biasOf(start, fileOffset) ?? 0;
    this.objects.push(object && { object, bias });
    for (const variable of object?.mayHaveOwnCode ? object.globals() : [])
      this.wasm.addGlobal(this.regions.pointerTo(variable), variable.address + bias, variable.size);
  }

  /** A segment that enters or leaves the counted function, which may be inlined, is cut there. */
  private addSegment(words: Uint32Array, pointer: Pointer): void {
    const header = 3;
    const ending: Ending = words[2];
    const whole = new Segment(this.objects[words[0]], this.symbols[words[1]], words.slice(header));
    for (let from = 0, to; from < whole.length; from = to) {
      const isInside = this.isInside(whole, from);
      to = this.countedFunction === undefined ? whole.length : from + 1;
      while (to < whole.length && this.isInside(whole, to) === isInside) to++;
      const segment = to - from === whole.length ? whole : whole.slice(from, to);
      const steps = pointer + 4 * (header + Step.Words * from);
      const id = this.segments.push(segment) - 1;
      this.wasm.addSegment(
        id,
        steps,
        to - from,
        to === whole.length ? ending : Ending.FallsThrough,
        isInside,
        from > 0,
      );
      if (isInside) this.inside.add(segment);
      if (from === 0 && whole.mayBeOwn) this.addLocals(whole);
    }
  }

  private addLocals(segment: Segment): void {
    const locals = segment.loaded?.object.largeLocalsAt(segment.linkedAddressAt(0), LEAST_NAMED_LOCAL) ?? [];
    for (const local of locals.toSorted((a, b) => b.address - a.address))
      this.wasm.addLocal(this.regions.pointerTo(local), local.address, local.size);
  }

  private isInside(segment: Segment, step: number): boolean {
    const wanted = this.countedFunction;
    if (wanted === undefined) return false;
    const matches = (name = '') => name === wanted || name.endsWith(`::${wanted}`);
    return matches(segment.symbol?.name) || segment.framesAt(step).some((frame) => matches(frame.function));
  }
}
