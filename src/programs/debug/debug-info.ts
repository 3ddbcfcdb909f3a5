import { once } from '../../base/once';
import { codeRangesOf, isLinked } from './code-ranges';
import { Cursor, unlessDamaged } from './cursor';
import { At, Tag } from './dwarf-codes';
import type { Elf } from './elf';
import { Entry, type Units } from './entry';
import { LineHeader } from './line-header';
import { LineTable } from './line-table';
import type { SourceFile } from './own-files';
import { floorIndex, RangeMap } from './range-map';
import { Unit } from './unit';

interface FunctionCode {
  entry: Entry;
  start: number;
  /** Itself and the calls that are inlined in it. */
  scopes?: RangeMap<Entry>;
}

/** By the first argument. */
function remembered<Value, Rest extends unknown[]>(make: (key: number, ...rest: Rest) => Value) {
  const values = new Map<number, Value | undefined>();
  return (key: number, ...rest: Rest): Value | undefined => {
    const value = values.get(key);
    if (value !== undefined || values.has(key)) return value;
    const made = unlessDamaged(() => make(key, ...rest));
    values.set(key, made);
    return made;
  };
}

/** Finds the DWARF for an address. It reads a unit, and a function within it, when first asked about them. */
export class DebugInfo implements Units {
  private readonly unitAt = remembered((start: number) => new Unit(this.elf, start));
  private readonly tableAt = remembered(
    (start: number, unit: number) => new LineTable(new LineHeader(this.elf, start, () => this.unitAt(unit))),
  );

  private readonly linesOf = remembered((start: number) => {
    const unit = this.unitAt(start);
    return unit && this.rootOf(unit).has(At.LineTable) ? this.tableAt(unit.base(At.LineTable), start) : undefined;
  });

  private readonly functionsOf = remembered((start: number) => {
    const [unit, functions] = [this.unitAt(start), new RangeMap<FunctionCode>()];
    if (!unit) return undefined;
    for (const index of unit.tree.functions) {
      const entry = new Entry(this, unit, unit.tree.offsets[index], index);
      const bounds = codeRangesOf(entry);
      // A function's cold part comes second among its ranges.
      functions.add(bounds, { entry, start: bounds[0] });
    }
    return functions;
  });

  private readonly starts = once(() => startsIn(this.elf.section('.debug_info')));

  private readonly listed = once(() => {
    const listed = { ranges: new RangeMap<number>(), starts: new Set<number>() };
    unlessDamaged(() =>
      readAddressRanges(new Cursor(this.elf.section('.debug_aranges')), listed.ranges, listed.starts),
    );
    return listed;
  });

  /**
   * A linker keeps the units' order in every section. So if each unit is listed and has one line table, the table can be
   * found without `.debug_info`, which for the C library takes longer to unpack than all else takes here.
   */
  private readonly pairedTables = once(() => {
    const [units, tables] = [[...this.listed().starts], startsIn(this.elf.section('.debug_line'))];
    return new Map(units.length === tables.length ? units.map((unit, index) => [unit, tables[index]]) : []);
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

  fileOf(unit: Unit, index: number): SourceFile | undefined {
    return this.linesOf(unit.start)?.header.file(index);
  }

  linesAt(address: number): LineTable | undefined {
    const unit = this.unitWithCode(address);
    if (unit === undefined) return undefined;
    const paired = this.pairedTables().get(unit);
    const table = paired === undefined ? undefined : this.tableAt(paired, unit);
    return table?.header.version === 5 && table.covers(address) ? table : this.linesOf(unit);
  }

  functionStartingAt(address: number): Entry | undefined {
    const code = this.codeAt(address);
    return code?.start === address ? code.entry : undefined;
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
    return unit === undefined ? undefined : this.functionsOf(unit)?.at(address);
  }

  /** Its offset. */
  private unitWithCode(address: number): number | undefined {
    const listed = this.listed().ranges.at(address);
    return listed !== undefined || this.pairedTables().size > 0 ? listed : this.unlisted().at(address);
  }

  private rootOf(unit: Unit): Entry {
    return new Entry(this, unit, unit.root);
  }
}

/** Of the parts of a section, each of which starts with its length. */
function startsIn(section: Uint8Array): number[] {
  const starts = [];
  for (const cursor = new Cursor(section); cursor.at + 12 <= section.length; cursor.at = cursor.extent().end)
    starts.push(cursor.at);
  return starts;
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
