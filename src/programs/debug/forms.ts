// How attributes are encoded, and the abbreviations that list them.
import { type Cursor, stringAt } from './cursor';
import { At, Form, Tag } from './dwarf-codes';
import type { Elf } from './elf';

export interface Format {
  version: number;
  offsetSize: number;
}

const VARIES = -1;

function sizeOf(form: Form, format: Format): number {
  switch (form) {
    case Form.FlagPresent:
    case Form.ImplicitConst:
      return 0;
    case Form.Data1:
    case Form.Flag:
    case Form.Ref1:
    case Form.Strx1:
    case Form.Addrx1:
      return 1;
    case Form.Data2:
    case Form.Ref2:
    case Form.Strx2:
    case Form.Addrx2:
      return 2;
    case Form.Strx3:
    case Form.Addrx3:
      return 3;
    case Form.Data4:
    case Form.Ref4:
    case Form.RefSup4:
    case Form.Strx4:
    case Form.Addrx4:
      return 4;
    case Form.Addr:
    case Form.Data8:
    case Form.Ref8:
    case Form.RefSig8:
    case Form.RefSup8:
      return 8;
    case Form.Data16:
      return 16;
    case Form.RefAddr:
      return format.version === 2 ? 8 : format.offsetSize;
    case Form.Strp:
    case Form.LineStrp:
    case Form.SecOffset:
    case Form.StrpSup:
    case Form.GnuRefAlt:
    case Form.GnuStrpAlt:
      return format.offsetSize;
    default:
      return VARIES;
  }
}

export const isBlock = (form: Form): boolean =>
  form === Form.Exprloc || form === Form.Block1 || form === Form.Block2 || form === Form.Block4 || form === Form.Block;

/** The number that is stored: a constant, an offset, an index or a block's length. */
export function readNumber(cursor: Cursor, form: Form, format: Format): number {
  const size = form === Form.Block1 ? 1 : form === Form.Block2 ? 2 : form === Form.Block4 ? 4 : sizeOf(form, format);
  if (size === 4 || size === 8) return cursor.word(size);
  if (size === 1) return cursor.u8();
  if (size === 2) return cursor.u16();
  if (size === 3) return cursor.u16() | (cursor.u8() << 16);
  if (size === 0) return 1;
  if (form === Form.Sdata) return cursor.sleb();
  if (form > Form.Addrx4 && form !== Form.GnuAddrIndex && form !== Form.GnuStrIndex)
    throw new RangeError('The form is unknown');
  return cursor.uleb();
}

/** Undefined for the forms that need more than the file to be read. */
export function readString(cursor: Cursor, form: Form, format: Format, elf: Elf): string | undefined {
  if (form === Form.String) return cursor.string();
  if (form !== Form.Strp && form !== Form.LineStrp) return undefined;
  return stringAt(elf.section(form === Form.Strp ? '.debug_str' : '.debug_line_str'), cursor.word(format.offsetSize));
}

export function skipValue(cursor: Cursor, form: Form, format: Format): void {
  const size = sizeOf(form, format);
  if (size !== VARIES) cursor.at += size;
  else if (form === Form.String) cursor.skipString();
  else if (form === Form.Indirect) skipValue(cursor, cursor.uleb(), format);
  else {
    const value = readNumber(cursor, form, format);
    if (isBlock(form)) cursor.at += value;
  }
}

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

/** Reads no further than it is asked to: most units are opened for their first entry alone. */
export class Abbreviations {
  private readonly byCode = new Array<Abbreviation | undefined>();

  constructor(
    private readonly cursor: Cursor,
    private readonly format: Format,
  ) {}

  get(code: number): Abbreviation {
    return this.byCode[code] ?? this.readUpTo(code);
  }

  private readUpTo(wanted: number): Abbreviation {
    const { cursor } = this;
    for (;;) {
      if (cursor.bytes[cursor.at] === 0) throw new RangeError('The abbreviation is missing');
      const code = cursor.uleb();
      const tag = cursor.uleb();
      const each: Abbreviation = {
        tag,
        hasChildren: cursor.u8() !== 0,
        isFunctionCode: false,
        attributes: [],
        forms: [],
        sizes: [],
        size: 0,
        constants: undefined,
      };
      for (;;) {
        const attribute = cursor.uleb();
        const form = cursor.uleb();
        if (attribute === 0) break;
        if (form === Form.ImplicitConst) (each.constants ??= new Map()).set(attribute, cursor.sleb());
        const size = sizeOf(form, this.format);
        if (attribute === At.LowPc || attribute === At.Ranges) each.isFunctionCode = tag === Tag.Function;
        each.attributes.push(attribute);
        each.forms.push(form);
        each.sizes.push(size);
        each.size = size === VARIES || each.size === VARIES ? VARIES : each.size + size;
      }
      this.byCode[code] = each;
      if (code === wanted) return each;
    }
  }
}
