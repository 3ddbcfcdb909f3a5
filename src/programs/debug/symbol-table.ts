import { Cursor, stringAt, textOf } from './cursor';
import { type Elf, SectionFlag } from './elf';
import { RangeMap } from './range-map';

const ROW_SIZE = 24;
const [OBJECT, FUNCTION, RESOLVER] = [1, 2, 10];

export interface ElfSymbol {
  /** Mangled. */
  name: string;
  address: number;
  size: number;
}

/** The full table, or else the loader's. */
export class SymbolTable {
  private readonly rows: Uint8Array;
  private readonly strings: Uint8Array;
  private functions?: RangeMap<number>;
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
    const found: ElfSymbol[] = [];
    this.eachDefined([OBJECT], (nameAt, address, size) => {
      found.push({ name: stringAt(this.strings, nameAt), address, size });
    });
    return found;
  }

  functionAt(address: number): string | undefined {
    if (!this.functions) {
      const functions = (this.functions = new RangeMap());
      this.eachDefined([FUNCTION, RESOLVER], (nameAt, start, size) => functions.add([start, start + size], nameAt));
    }
    const nameAt = this.functions.at(address);
    return nameAt === undefined ? undefined : stringAt(this.strings, nameAt);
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

  /** From the last, since global names follow their local aliases. */
  private eachDefined(types: number[], visit: (nameAt: number, address: number, size: number) => void): void {
    const { rows, elf } = this;
    const row = new Cursor(rows);
    for (let at = rows.length - (rows.length % ROW_SIZE) - ROW_SIZE; at >= 0; at -= ROW_SIZE) {
      if (!types.includes(rows[at + 4] & 15)) continue;
      row.at = at;
      const nameAt = row.u32();
      row.at += 2;
      const flags = elf.sections.at(row.u16())?.flags ?? 0;
      const address = row.u64();
      const size = row.u64();
      if (flags & SectionFlag.allocated && size > 0 && nameAt < this.strings.length) visit(nameAt, address, size);
    }
  }
}
