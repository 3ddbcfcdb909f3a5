import { once } from '../../base/once';
import { codeRangesOf, isLinked } from './code-ranges';
import { Cursor, unlessDamaged } from './cursor';
import { At, Tag } from './dwarf-codes';
import type { Elf } from './elf';
import { Entry, type Units } from './entry';
import { LineTable, type Place } from './line-table';
import type { SourceFile } from './own-files';
import { floorIndex, RangeMap } from './range-map';
import { Unit } from './unit';

interface FunctionCode {
  entry: Entry;
  /** Itself and the calls that are inlined in it. */
  scopes?: RangeMap<Entry>;
}

function remembered<Key, Value>(make: (key: Key) => Value): (key: Key) => Value | undefined {
  const values = new Map<Key, Value | undefined>();
  return (key) => {
    const value = values.get(key);
    if (value !== undefined || values.has(key)) return value;
    const made = unlessDamaged(() => make(key));
    values.set(key, made);
    return made;
  };
}

/** Finds the DWARF for an address. It reads a unit, and a function within it, when first asked about them. */
export class DebugInfo implements Units {
  private readonly unitAt = remembered((start: number) => new Unit(this.elf, start));
  private readonly linesOf = remembered((unit: Unit) =>
    this.rootOf(unit).has(At.LineTable) ? new LineTable(unit) : undefined,
  );

  private readonly functionsOf = remembered((unit: Unit) => {
    const functions = new RangeMap<FunctionCode>();
    for (const entry of this.rootOf(unit).descendants([Tag.Function])) functions.add(codeRangesOf(entry), { entry });
    return functions;
  });

  private readonly starts = once(() => {
    const starts = [];
    for (const cursor = new Cursor(this.elf.section('.debug_info')); cursor.at + 12 <= cursor.bytes.length;) {
      starts.push(cursor.at);
      cursor.at = cursor.extent().end;
    }
    return starts;
  });

  private readonly listed = once(() => {
    const listed = { ranges: new RangeMap<number>(), starts: new Set<number>() };
    unlessDamaged(() =>
      readAddressRanges(new Cursor(this.elf.section('.debug_aranges')), listed.ranges, listed.starts),
    );
    return listed;
  });

  /** Clang leaves its units out of `.debug_aranges`. */
  private readonly unlisted = once(() => {
    const ranges = new RangeMap<number>();
    for (const start of this.starts()) {
      const unit = this.listed().starts.has(start) ? undefined : this.unitAt(start);
      if (unit) ranges.add(unlessDamaged(() => codeRangesOf(this.rootOf(unit))) ?? [], start);
    }
    return ranges;
  });

  constructor(private readonly elf: Elf) {}

  roots(): Entry[] {
    return this.starts().flatMap((start) => {
      const unit = this.unitAt(start);
      return unit ? [this.rootOf(unit)] : [];
    });
  }

  containing(offset: number): Unit | undefined {
    return this.unitAt(this.starts()[floorIndex(this.starts(), offset)]);
  }

  filesOf(unit: Unit): SourceFile[] {
    return this.linesOf(unit)?.files ?? [];
  }

  placeAt(address: number): Place | undefined {
    const unit = this.unitWithCode(address);
    return unit && this.linesOf(unit)?.placeAt(address);
  }

  functionAt(address: number): Entry | undefined {
    return this.codeAt(address)?.entry;
  }

  /** The innermost inlined call, or else the function. */
  scopeAt(address: number): Entry | undefined {
    const code = this.codeAt(address);
    if (!code) return undefined;
    if (!code.scopes) {
      code.scopes = new RangeMap();
      const calls = code.entry.descendants([Tag.Inlined], [Tag.Inlined, Tag.Block]);
      for (const call of calls.reverse()) code.scopes.add(codeRangesOf(call), call);
    }
    return code.scopes.at(address) ?? code.entry;
  }

  private codeAt(address: number): FunctionCode | undefined {
    const unit = this.unitWithCode(address);
    return unit && this.functionsOf(unit)?.at(address);
  }

  private unitWithCode(address: number): Unit | undefined {
    const start = this.listed().ranges.at(address) ?? this.unlisted().at(address);
    return start === undefined ? undefined : this.unitAt(start);
  }

  private rootOf(unit: Unit): Entry {
    return new Entry(this, unit, unit.root);
  }
}

function readAddressRanges(cursor: Cursor, ranges: RangeMap<number>, starts: Set<number>): void {
  while (cursor.at < cursor.bytes.length) {
    const { end, offsetSize } = cursor.extent();
    cursor.at += 2;
    const unit = cursor.word(offsetSize);
    // The header is padded to the size of a pair.
    for (cursor.at += offsetSize === 4 ? 6 : 10; cursor.at + 16 <= end;) {
      const start = cursor.u64();
      const length = cursor.u64();
      if (isLinked(start)) ranges.add([start, start + length], unit);
    }
    starts.add(unit);
    cursor.at = end;
  }
}
