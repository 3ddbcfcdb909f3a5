import { once } from '../../base/once';
import { CallFrames } from './call-frames';

import { unlessDamaged } from './cursor';
import { DebugInfo } from './debug-info';

import { At, Tag } from './dwarf-codes';
import type { Elf } from './elf';
import type { Entry } from './entry';
import { globalsOf } from './globals';
import type { Place } from './line-table';
import { largeLocalsOf } from './locals';
import { functionName } from './names';
import { isSystemObject } from './own-files';
import type { CodeFrame, ProgramObject, Variable } from './program-object';
import { SymbolTable } from './symbol-table';

export interface DetailedFrame extends CodeFrame {
  /** From 1, or 0 if it is not known. */
  column: number;
  /** The function or the inlined call. */
  scope?: Entry;
}

/** A function or an inlined call, with the frames that it is inlined in. */
interface Scope {
  name: string;
  callers: CodeFrame[];
}

const UNNAMED = '???';

/** Where an inlined call was made. */
function callerOf(call: Entry): { outer: Entry; place?: Place } | undefined {
  let outer = call.tag === Tag.Inlined ? call.parent : undefined;
  while (outer?.tag === Tag.Block) outer = outer.parent;
  if (!outer) return undefined;
  const file = call.file(At.CallFile);
  const line = call.number(At.CallLine);
  return { outer, place: file && line ? { file, line, column: call.number(At.CallColumn) ?? 0 } : undefined };
}

export class ElfObject implements ProgramObject {
  readonly mayHaveOwnCode: boolean;
  /** Itself, if there is no other. */
  private readonly debugFile = once(() => (hasLines(this.elf) ? this.elf : (this.findDebugFile() ?? this.elf)));
  private readonly info = once(() => new DebugInfo(this.debugFile()));
  private readonly ownSymbols = once(() => new SymbolTable(this.elf));
  private readonly symbols = once(() =>
    this.elf.find('.symtab') || !this.debugFile().find('.symtab')
      ? this.ownSymbols()
      : new SymbolTable(this.debugFile()),
  );
  private readonly callFrames = once(() => new CallFrames(this.elf));
  private readonly scopes = new Map<number, Scope>();
  private readonly detailed = new Map<number, DetailedFrame[]>();
  private readonly names = new Map<number, string>();

  constructor(
    readonly path: string,
    private readonly elf: Elf,
    private readonly findDebugFile: () => Elf | undefined,
  ) {
    // A program is the user's wherever it is installed.
    this.mayHaveOwnCode = !isSystemObject(path) || !/\.so(\.|$)/.test(path);
  }

  get hasLines(): boolean {
    return hasLines(this.debugFile());
  }

  get needed(): string[] {
    return unlessDamaged(() => this.elf.needed()) ?? [];
  }

  hasSymbol(name: RegExp): boolean {
    return unlessDamaged(() => this.ownSymbols().has(name)) ?? false;
  }

  biasOf(start: number, fileOffset: number): number {
    return start - this.elf.addressOf(fileOffset);
  }

  lineAt(address: number): { file: string; line: number } | undefined {
    const place = unlessDamaged(() => this.info().linesAt(address)?.valgrindPlaceAt(address));
    return place && { file: place.file.path, line: place.line };
  }

  framesAt(address: number): CodeFrame[] {
    const place = this.placeAt(address);
    if (!place) return [];
    const entry = this.entryAt(address);
    const scope = entry && unlessDamaged(() => this.scopeOf(entry));
    const callers = scope?.callers ?? [];
    return place.line === 0
      ? callers.slice()
      : [this.frameOf(scope?.name || this.symbolAt(address), place)].concat(callers);
  }

  /** The same frames, with what it takes to read their source. */
  detailedFramesAt(address: number): DetailedFrame[] {
    const frames = this.detailed.get(address) ?? [];
    if (frames.length > 0) return frames;
    this.detailed.set(address, frames);
    let [place, scope] = [this.placeAt(address), this.entryAt(address)];
    while (place ?? scope) {
      const name = (scope && this.nameOf(scope)) || this.symbolAt(address);
      if (place?.line) frames.push({ ...this.frameOf(name, place), column: place.column, scope });
      const caller = unlessDamaged(() => scope && callerOf(scope));
      [place, scope] = [caller?.place, caller?.outer];
    }
    return frames;
  }

  globals(): Variable[] {
    const symbols = unlessDamaged(() => this.symbols().variables()) ?? [];
    return globalsOf(unlessDamaged(() => this.info().roots()) ?? [], symbols);
  }

  largeLocalsAt(address: number, leastSize: number): Variable[] {
    const locals = unlessDamaged(() => {
      const code = this.mayHaveOwnCode ? this.info().functionStartingAt(address) : undefined;
      return (
        code &&
        largeLocalsOf(
          code,
          leastSize,
          once(() => this.callFrames().rulesOf(address)),
        )
      );
    });
    return locals ?? [];
  }

  private placeAt(address: number): Place | undefined {
    return unlessDamaged(() => this.info().linesAt(address)?.placeAt(address));
  }

  /** What a system library inlined is not worth the time that its entries take to unpack. Its symbols name its code. */
  private entryAt(address: number): Entry | undefined {
    return this.mayHaveOwnCode ? unlessDamaged(() => this.info().scopeAt(address)) : undefined;
  }

  private frameOf(name: string, { file, line }: Place): CodeFrame {
    return { function: name, file: file.path, line, isOwn: file.isOwn && this.mayHaveOwnCode };
  }

  private symbolAt(address: number): string {
    return unlessDamaged(() => this.symbols().functionAt(address)) ?? UNNAMED;
  }

  private scopeOf(entry: Entry): Scope {
    let scope = this.scopes.get(entry.offset);
    if (scope) return scope;
    const caller = callerOf(entry);
    const outer = caller && this.scopeOf(caller.outer);
    const own = outer && caller.place ? [this.frameOf(outer.name || UNNAMED, caller.place)] : [];
    this.scopes.set(entry.offset, (scope = { name: this.nameOf(entry), callers: own.concat(outer?.callers ?? []) }));
    return scope;
  }

  private nameOf(entry: Entry): string {
    const shared = unlessDamaged(() => entry.reference(At.AbstractOrigin)) ?? entry;
    let name = this.names.get(shared.offset);
    if (name === undefined) this.names.set(shared.offset, (name = unlessDamaged(() => functionName(shared)) ?? ''));
    return name;
  }
}

export const hasLines = (elf: Elf): boolean => elf.find('.debug_line') !== undefined;
