import { type Abbreviation, Abbreviations } from './abbreviations';
import { Cursor, stringAt, unlessDamaged } from './cursor';
import { At, Form, RUST, type Tag } from './dwarf-codes';
import type { Elf } from './elf';
import { type Format, readNumber, readString, skipValue } from './forms';
import { scratchTable } from './scratch';

/** Where the entries of a unit are, in their order. An entry's descendants follow it, up to its `ends`. */
export interface Tree {
  offsets: Float64Array;
  tags: Int32Array;
  parents: Int32Array;
  ends: Int32Array;
  /** The indexes of the functions that have code, which most do not. */
  functions: number[];
}

/** By the unit's type: the signature or the identifier that follows a DWARF 5 header. */
const hasTypeHeader = (type: number) => type === 2 || type === 6;
const hasSplitHeader = (type: number) => type === 4 || type === 5;

/** A compilation unit of `.debug_info`. It reads values where they lie, so an entry costs nothing until it is used. */
export class Unit implements Format {
  readonly version: number;
  readonly offsetSize: number;
  readonly end: number;
  /** The offset of its first entry. */
  readonly root: number;
  /** After `seek`, at the attribute's value. */
  readonly cursor: Cursor;
  private readonly abbreviations: Abbreviations;
  private readonly bases = new Map<At, number>();
  private constant = 0;
  private scanned?: Tree;

  constructor(
    readonly elf: Elf,
    readonly start: number,
  ) {
    const cursor = (this.cursor = new Cursor(elf.section('.debug_info'), start));
    ({ end: this.end, offsetSize: this.offsetSize } = cursor.extent());
    this.version = cursor.u16();
    if (this.version < 2 || this.version > 5) throw new RangeError('The version is unknown');
    const type = this.version === 5 ? cursor.u16() & 255 : 0;
    const table = cursor.word(this.offsetSize);
    this.abbreviations = Abbreviations.at(elf, table, this);
    const rest = this.version < 5 ? 1 : hasTypeHeader(type) ? 8 + this.offsetSize : hasSplitHeader(type) ? 8 : 0;
    this.root = cursor.at + rest;
  }

  get isRust(): boolean {
    return this.base(At.Language) === RUST;
  }

  get tree(): Tree {
    return (this.scanned ??= this.scan());
  }

  tagAt(offset: number): Tag {
    this.cursor.at = offset;
    return this.abbreviations.get(this.cursor.uleb()).tag;
  }

  /** `Form.None` if the entry has no such attribute. */
  seek(offset: number, attribute: At): Form {
    const { cursor } = this;
    cursor.at = offset;
    const abbreviation = this.abbreviations.get(cursor.uleb());
    const index = abbreviation.attributes.indexOf(attribute);
    if (index < 0) return Form.None;
    this.skip(abbreviation, index);
    const form = abbreviation.forms[index];
    if (form === Form.ImplicitConst) this.constant = abbreviation.constants?.get(attribute) ?? 0;
    return form === Form.Indirect ? cursor.uleb() : form;
  }

  /** The value that `seek` found. */
  number(form: Form): number {
    return form === Form.ImplicitConst ? this.constant : readNumber(this.cursor, form, this);
  }

  /** A number of the first entry, or 0. */
  base(attribute: At): number {
    let value = this.bases.get(attribute);
    if (value === undefined) {
      const form = this.seek(this.root, attribute);
      this.bases.set(attribute, (value = form === Form.None ? 0 : this.number(form)));
    }
    return value;
  }

  /** The string that `seek` found. */
  string(form: Form): string | undefined {
    const { elf, offsetSize } = this;
    if (form !== Form.Strx && (form < Form.Strx1 || form > Form.Strx4)) return readString(this.cursor, form, this, elf);
    const value = this.number(form);
    const slot = new Cursor(elf.section('.debug_str_offsets'), this.base(At.StringOffsetsBase) + value * offsetSize);
    return stringAt(elf.section('.debug_str'), slot.word(offsetSize));
  }

  indexedAddress(index: number): number {
    return new Cursor(this.elf.section('.debug_addr'), this.base(At.AddressBase) + index * 8).u64();
  }

  private skip({ sizes, forms }: Abbreviation, count: number): void {
    const { cursor } = this;
    for (let index = 0; index < count; index++) {
      if (sizes[index] >= 0) cursor.at += sizes[index];
      else skipValue(cursor, forms[index], this);
    }
  }

  /** Of a damaged unit, the entries before the damage. */
  private scan(): Tree {
    const { cursor, end, abbreviations } = this;
    const most = Math.max(end - this.root, 0);
    const { keys: offsets, cells } = scratchTable(most);
    const [tags, parents, ends] = [0, 1, 2].map((column) => cells.subarray(column * most));
    const functions: number[] = [];
    let count = 0;
    cursor.at = this.root;
    unlessDamaged(() => {
      for (let parent = -1, index = 0; cursor.at < end;) {
        const offset = cursor.at;
        const code = cursor.uleb();
        if (code === 0) {
          if (parent < 0) return;
          ends[parent] = index;
          parent = parents[parent];
          continue;
        }
        const abbreviation = abbreviations.get(code);
        if (abbreviation.size >= 0) cursor.at += abbreviation.size;
        else this.skip(abbreviation, abbreviation.sizes.length);
        if (abbreviation.isFunctionCode) functions.push(index);
        offsets[index] = offset;
        tags[index] = abbreviation.tag;
        parents[index] = parent;
        ends[index] = index + 1;
        if (abbreviation.hasChildren) parent = index;
        count = ++index;
      }
    });
    const kept = (column: Int32Array) => column.slice(0, count);
    return { offsets: offsets.slice(0, count), tags: kept(tags), parents: kept(parents), ends: kept(ends), functions };
  }
}
