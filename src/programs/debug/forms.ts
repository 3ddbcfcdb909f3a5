// How the values of attributes are encoded.
import { type Cursor, stringAt } from './cursor';
import { Form } from './dwarf-codes';
import type { Elf } from './elf';

export interface Format {
  version: number;
  offsetSize: number;
}

export const VARIES = -1;

export function sizeOfForm(form: Form, format: Format): number {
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
  const size =
    form === Form.Block1 ? 1 : form === Form.Block2 ? 2 : form === Form.Block4 ? 4 : sizeOfForm(form, format);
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
  const size = sizeOfForm(form, format);
  if (size !== VARIES) cursor.at += size;
  else if (form === Form.String) cursor.skipString();
  else if (form === Form.Indirect) skipValue(cursor, cursor.uleb(), format);
  else {
    const value = readNumber(cursor, form, format);
    if (isBlock(form)) cursor.at += value;
  }
}
