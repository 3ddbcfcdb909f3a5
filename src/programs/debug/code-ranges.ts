// The addresses of an entry's code, as starts and ends in turn.
import { Cursor } from './cursor';
import { At, Form } from './dwarf-codes';
import type { Entry } from './entry';
import type { Unit } from './unit';

const enum Item {
  End,
  BaseIndex,
  IndexIndex,
  IndexLength,
  OffsetPair,
  Base,
  StartEnd,
  StartLength,
}

/** A linker gives the code that it drops the address 0, 1, -1 or -2. */
export const isLinked = (address: number): boolean => address > 1 && address < 2 ** 53;

const isAddress = (form: Form) => form === Form.Addr || form === Form.Addrx || form >= Form.Addrx1;

function addressIn(unit: Unit, form: Form): number {
  if (form === Form.None) return 0;
  const value = unit.number(form);
  return form === Form.Addr ? value : unit.indexedAddress(value);
}

export function codeRangesOf({ unit, offset }: Entry): number[] {
  const list = unit.seek(offset, At.Ranges);
  if (list !== Form.None) {
    const value = unit.number(list);
    const base = addressIn(unit, unit.seek(unit.root, At.LowPc));
    if (unit.version < 5) return oldList(new Cursor(unit.elf.section('.debug_ranges'), value), base);
    const cursor = new Cursor(unit.elf.section('.debug_rnglists'), value);
    if (list === Form.Rnglistx) {
      const table = unit.base(At.RangeListsBase);
      cursor.at = table + new Cursor(cursor.bytes, table + value * unit.offsetSize).word(unit.offsetSize);
    }
    return newList(cursor, base, unit);
  }
  const low = addressIn(unit, unit.seek(offset, At.LowPc));
  const high = isLinked(low) ? unit.seek(offset, At.HighPc) : Form.None;
  if (high === Form.None) return [];
  return [low, isAddress(high) ? addressIn(unit, high) : low + unit.number(high)];
}

function oldList(cursor: Cursor, base: number): number[] {
  const bounds = [];
  for (let isDropped = false; ;) {
    const start = cursor.u64();
    const end = cursor.u64();
    if (start === 0 && end === 0) return bounds;
    if (start >= 2 ** 63) isDropped = !isLinked((base = end));
    else if (!isDropped && isLinked(base + start)) bounds.push(base + start, base + end);
  }
}

function newList(cursor: Cursor, base: number, unit: Unit): number[] {
  const bounds = [];
  for (let isDropped = false; ;) {
    const item = cursor.u8();
    if (item === Item.End || item > Item.StartLength) return bounds;
    if (item === Item.OffsetPair) {
      const start = base + cursor.uleb();
      const end = base + cursor.uleb();
      if (!isDropped && isLinked(start)) bounds.push(start, end);
      continue;
    }
    const start = item < Item.OffsetPair ? unit.indexedAddress(cursor.uleb()) : cursor.u64();
    if (item === Item.Base || item === Item.BaseIndex) {
      isDropped = !isLinked((base = start));
      continue;
    }
    const last = item === Item.StartEnd ? cursor.u64() : cursor.uleb();
    const end = item === Item.StartEnd ? last : item === Item.IndexIndex ? unit.indexedAddress(last) : start + last;
    if (isLinked(start)) bounds.push(start, end);
  }
}
