import { Cursor } from './cursor';
import { At, Form, Tag } from './dwarf-codes';
import type { Elf } from './elf';
import { type Format, sizeOfForm, VARIES } from './forms';

export interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  isFunctionCode: boolean;
  attributes: number[];
  forms: Form[];
  /** Of each value, or negative if it varies. */
  sizes: number[];
  /** Of all the values, or negative if it varies. */
  size: number;
  /** The values that the abbreviation itself holds, by their attribute. */
  constants?: Map<number, number>;
}

const tables = new WeakMap<Elf, Map<string, Abbreviations>>();

/** Reads only those that are asked for: most units are opened for their first entry alone. */
export class Abbreviations {
  private readonly byCode = new Array<Abbreviation | undefined>();
  /** Of those that `cursor` has passed. */
  private readonly starts = new Array<number | undefined>();

  /** Units may share a table. */
  static at(elf: Elf, start: number, format: Format): Abbreviations {
    const known = tables.get(elf) ?? new Map<string, Abbreviations>();
    const key = `${start} ${format.version} ${format.offsetSize}`;
    const table = known.get(key) ?? new Abbreviations(new Cursor(elf.section('.debug_abbrev'), start), format);
    tables.set(elf, known.set(key, table));
    return table;
  }

  private constructor(
    private readonly cursor: Cursor,
    private readonly format: Format,
  ) {}

  get(code: number): Abbreviation {
    return (this.byCode[code] ??= this.read(this.starts[code] ?? this.find(code)));
  }

  private find(wanted: number): number {
    const { cursor } = this;
    while (cursor.bytes[cursor.at] !== 0) {
      const code = cursor.uleb();
      const start = (this.starts[code] = cursor.at);
      cursor.uleb();
      cursor.at++;
      while (cursor.uleb() !== 0) if (cursor.uleb() === Form.ImplicitConst) cursor.sleb();
      cursor.at++;
      if (code === wanted) return start;
    }
    throw new RangeError('The abbreviation is missing');
  }

  private read(start: number): Abbreviation {
    const cursor = new Cursor(this.cursor.bytes, start);
    const each: Abbreviation = {
      tag: cursor.uleb(),
      hasChildren: cursor.u8() !== 0,
      isFunctionCode: false,
      attributes: [],
      forms: [],
      sizes: [],
      size: 0,
      constants: undefined,
    };
    for (let attribute; (attribute = cursor.uleb()) !== 0;) {
      const form = cursor.uleb();
      if (form === Form.ImplicitConst) (each.constants ??= new Map()).set(attribute, cursor.sleb());
      if (attribute === At.LowPc || attribute === At.Ranges) each.isFunctionCode = each.tag === Tag.Function;
      const size = sizeOfForm(form, this.format);
      each.attributes.push(attribute);
      each.forms.push(form);
      each.sizes.push(size);
      each.size = size === VARIES || each.size === VARIES ? VARIES : each.size + size;
    }
    return each;
  }
}
