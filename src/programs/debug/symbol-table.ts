import { Cursor, stringAt, textOf, unlessDamaged } from './cursor';
import { demangled } from './demangle';
import { type Elf, SectionFlag } from './elf';
import { floorIndex } from './range-map';

const ROW_SIZE = 24;
const [OBJECT, FUNCTION, RESOLVER] = [1, 2, 10];

const enum Field {
  Kind = 4,
  Section = 6,
  Address = 8,
  Size = 16,
}

export interface ElfSymbol {
  /** Mangled. */
  name: string;
  address: number;
  size: number;
}

/** An address and a row make one number, which sorts quickly. */
const MOST_ROWS = 2 ** 21;

const rankOf = (name: string) => name.length + (name.startsWith('_') ? 100 : 0);

/** The full table, or else the loader's. */
export class SymbolTable {
  private readonly rows: Uint8Array;
  private readonly strings: Uint8Array;
  private readonly known = new Map<number, { name: string; end: number }>();
  private functions?: Float64Array;
  private names?: string[];

  constructor(private readonly elf: Elf) {
    const isFull = elf.find('.symtab') !== undefined;
    this.rows = elf.section(isFull ? '.symtab' : '.dynsym');
    this.strings = elf.section(isFull ? '.strtab' : '.dynstr');
  }

  has(pattern: RegExp): boolean {
    this.names ??= this.allNames();
    return this.names.some((name) => name.search(pattern) >= 0);
  }

  variables(): ElfSymbol[] {
    const { rows } = this;
    const found = [];
    for (let at = 0; at + ROW_SIZE <= rows.length; at += ROW_SIZE) {
      if ((rows[at + Field.Kind] & 15) !== OBJECT) continue;
      const flags = this.elf.sections.at(new Cursor(rows, at + Field.Section).u16())?.flags ?? 0;
      const row = new Cursor(rows, at + Field.Address);
      const symbol = { name: this.nameAt(at), address: row.u64(), size: row.u64() };
      if (flags & SectionFlag.allocated && symbol.size > 0) found.push(symbol);
    }
    return found;
  }

  /** Its short name. Of aliases such as `__libc_malloc` and `malloc`, the plainest. */
  functionAt(address: number): string | undefined {
    const functions = (this.functions ??= this.sortFunctions());
    const last = floorIndex(functions, (address + 1) * MOST_ROWS - 1);
    if (last < 0) return undefined;
    let code = this.known.get(last);
    if (!code) {
      const start = Math.floor(functions[last] / MOST_ROWS);
      const keys = functions.subarray(floorIndex(functions, start * MOST_ROWS - 1) + 1, last + 1);
      const aliases = Array.from(keys, (key) => (key % MOST_ROWS) * ROW_SIZE);
      const name = aliases.map((at) => demangled(this.nameAt(at))).sort((a, b) => rankOf(a) - rankOf(b))[0];
      this.known.set(last, (code = { name, end: start + new Cursor(this.rows, aliases[0] + Field.Size).u64() }));
    }
    return address < code.end ? code.name : undefined;
  }

  private sortFunctions(): Float64Array {
    const { rows } = this;
    const keys = new Float64Array(Math.min(Math.floor(rows.length / ROW_SIZE), MOST_ROWS));
    const row = new Cursor(rows);
    let count = 0;
    for (let index = 0; index < keys.length; index++) {
      const kind = rows[index * ROW_SIZE + Field.Kind] & 15;
      if (kind !== FUNCTION && kind !== RESOLVER) continue;
      row.at = index * ROW_SIZE + Field.Address;
      const address = row.u64();
      if (address > 0 && row.u32() > 0) keys[count++] = address * MOST_ROWS + index;
    }
    return keys.subarray(0, count).sort();
  }

  private nameAt(row: number): string {
    return unlessDamaged(() => stringAt(this.strings, new Cursor(this.rows, row).u32())) ?? '';
  }

  /** A linker lets one name be the end of another, so the strings cannot just be split. */
  private allNames(): string[] {
    const { rows, strings } = this;
    const text = textOf(strings);
    const names = [];
    for (const row = new Cursor(rows); row.at + ROW_SIZE <= rows.length; row.at += ROW_SIZE - 4) {
      const at = row.u32();
      const name = text.length === strings.length ? text.slice(at, text.indexOf('\0', at)) : stringAt(strings, at);
      const version = name.indexOf('@');
      names.push(version < 0 ? name : name.slice(0, version));
    }
    return names;
  }
}
