import { once } from '../../base/once';
import { CallFrames } from './call-frames';
import { codeRangesOf } from './code-ranges';
import { unlessDamaged } from './cursor';
import { DebugInfo } from './debug-info';
import { demangled } from './demangle';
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
  callers: DetailedFrame[];
}

const UNNAMED = '???';

const frameOf = (name: string, { file, line, column }: Place, scope?: Entry): DetailedFrame => ({
  function: name,
  file: file.path,
  line,
  isOwn: file.isOwn,
  column,
  scope,
});

export class ElfObject implements ProgramObject {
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
  private readonly names = new Map<number, string>();

  constructor(
    readonly path: string,
    private readonly elf: Elf,
    private readonly findDebugFile: () => Elf | undefined,
  ) {}

  get hasLines(): boolean {
    return hasLines(this.debugFile());
  }

  get mayHaveOwnCode(): boolean {
    return !isSystemObject(this.path);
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
    const place = unlessDamaged(() => this.info().placeAt(address));
    return place && { file: place.file.path, line: place.line };
  }

  framesAt(address: number): CodeFrame[] {
    return this.detailedFramesAt(address).map((each) => ({
      function: each.function,
      file: each.file,
      line: each.line,
      isOwn: each.isOwn,
    }));
  }

  detailedFramesAt(address: number): DetailedFrame[] {
    const place = unlessDamaged(() => this.info().placeAt(address));
    if (!place) return [];
    const frames = unlessDamaged(() => {
      const entry = this.info().scopeAt(address);
      if (!entry) return undefined;
      const { name, callers } = this.scopeOf(entry);
      return [frameOf(name || this.symbolAt(address), place, entry), ...callers];
    });
    return (frames ?? [frameOf(this.symbolAt(address), place)]).filter(({ line }) => line > 0);
  }

  globals(): Variable[] {
    const symbols = unlessDamaged(() => this.symbols().variables()) ?? [];
    return globalsOf(unlessDamaged(() => this.info().roots()) ?? [], symbols);
  }

  largeLocalsAt(address: number, leastSize: number): Variable[] {
    const locals = unlessDamaged(() => {
      const code = this.info().functionAt(address);
      // A function's cold part comes second among its ranges.
      if (!code || codeRangesOf(code)[0] !== address) return undefined;
      return largeLocalsOf(
        code,
        leastSize,
        once(() => this.callFrames().rulesOf(address)),
      );
    });
    return locals ?? [];
  }

  private symbolAt(address: number): string {
    return demangled(unlessDamaged(() => this.symbols().functionAt(address)) ?? UNNAMED);
  }

  private scopeOf(entry: Entry): Scope {
    let scope = this.scopes.get(entry.offset);
    if (!scope) this.scopes.set(entry.offset, (scope = { name: this.nameOf(entry), callers: this.callersOf(entry) }));
    return scope;
  }

  private nameOf(entry: Entry): string {
    const shared = entry.reference(At.AbstractOrigin) ?? entry;
    let name = this.names.get(shared.offset);
    if (name === undefined) this.names.set(shared.offset, (name = unlessDamaged(() => functionName(shared)) ?? ''));
    return name;
  }

  private callersOf(call: Entry): DetailedFrame[] {
    if (call.tag !== Tag.Inlined) return [];
    let outer = call.parent;
    while (outer?.tag === Tag.Block) outer = outer.parent;
    if (!outer) return [];
    const { name, callers } = this.scopeOf(outer);
    const [file, line, column] = [
      call.file(At.CallFile),
      call.number(At.CallLine) ?? 0,
      call.number(At.CallColumn) ?? 0,
    ];
    return file ? [frameOf(name || UNNAMED, { file, line, column }, outer), ...callers] : callers;
  }
}

export const hasLines = (elf: Elf): boolean => elf.find('.debug_line') !== undefined;
