// The rows of a unit's part of `.debug_line`: section 6.2 of the DWARF 5 standard.
import { once } from '../../base/once';
import { isLinked } from './code-ranges';
import { Cursor, unlessDamaged } from './cursor';
import type { LineHeader } from './line-header';
import type { SourceFile } from './own-files';
import { floorIndex, RangeMap } from './range-map';
import { scratchTable } from './scratch';

export interface Place {
  file: SourceFile;
  /** 0 for code that the compiler gave no line. */
  line: number;
  /** From 1, or 0 if it is not known. */
  column: number;
}

const enum Code {
  Extended,
  Copy,
  AdvancePc,
  AdvanceLine,
  SetFile,
  SetColumn,
  ConstAddPc = 8,
  FixedAdvancePc,
}

const enum Cell {
  File,
  Line,
  Column,
  Count,
}

const [END_SEQUENCE, SET_ADDRESS] = [1, 2];
/** Valgrind keeps no longer stretch of code as one line, and no higher line. */
const [LONGEST_STRETCH, HIGHEST_LINE] = [4095, 2 ** 20 - 1];

/** Rows at rising addresses, with no gap. The row at `end` has only the address at which they end. */
interface Sequence {
  first: number;
  end: number;
}

interface Rows {
  addresses: Float64Array;
  cells: Int32Array;
  sequences: RangeMap<Sequence>;
}

export class LineTable {
  private readonly rows = once(() => readRows(this.header));

  constructor(readonly header: LineHeader) {}

  covers(address: number): boolean {
    return this.rows().sequences.at(address) !== undefined;
  }

  placeAt(address: number): Place | undefined {
    const { addresses, sequences } = this.rows();
    const sequence = sequences.at(address);
    return sequence && this.placeOf(floorIndex(addresses, address, sequence.first, sequence.end));
  }

  /** Valgrind joins neighbouring rows that have the same line number, even in different files. The first names them. */
  valgrindPlaceAt(address: number): Place | undefined {
    const { addresses, cells, sequences } = this.rows();
    const sequence = sequences.at(address);
    if (!sequence) return undefined;
    const row = floorIndex(addresses, address, sequence.first, sequence.end);
    const line = cells[row * Cell.Count + Cell.Line];
    if (address >= keptEnd(addresses, row) || line > HIGHEST_LINE) return undefined;
    let first = row;
    while (
      first > sequence.first &&
      cells[(first - 1) * Cell.Count + Cell.Line] === line &&
      keptEnd(addresses, first - 1) === addresses[first]
    )
      first--;
    for (let each = first + 1; each <= row; each++)
      if (keptEnd(addresses, each) - addresses[first] > LONGEST_STRETCH) first = each;
    return this.placeOf(first);
  }

  private placeOf(row: number): Place | undefined {
    const { cells } = this.rows();
    const at = row * Cell.Count;
    const file = this.header.file(cells[at + Cell.File]);
    const line = cells[at + Cell.Line];
    return file && line >= 0 ? { file, line, column: cells[at + Cell.Column] } : undefined;
  }
}

/** Of a row that is too long, Valgrind keeps the first byte. */
const keptEnd = (addresses: Float64Array, row: number) =>
  addresses[row + 1] - addresses[row] > LONGEST_STRETCH ? addresses[row] + 1 : addresses[row + 1];

function readRows(header: LineHeader): Rows {
  const { keys: addresses, cells } = scratchTable(Math.max(header.end - header.program, 0));
  const cursor = new Cursor(header.bytes, header.program);
  const all: Sequence[] = [];
  let count = 0;
  unlessDamaged(() => {
    while (cursor.at < header.end && header.lineRange > 0) {
      const [first, end, last] = [count, readSequence(header, cursor, addresses, cells, count), all.at(-1)];
      if (end === first || !isLinked(addresses[first])) continue;
      if (last && addresses[last.end] === addresses[first]) {
        addresses.copyWithin(last.end, first, end + 1);
        cells.copyWithin(last.end * Cell.Count, first * Cell.Count, end * Cell.Count);
        last.end = end - 1;
        count = end;
      } else {
        all.push({ first, end });
        count = end + 1;
      }
    }
  });
  const sequences = new RangeMap<Sequence>();
  for (const each of all) sequences.add([addresses[each.first], addresses[each.end]], each);
  return { addresses: addresses.slice(0, count), cells: cells.slice(0, count * Cell.Count), sequences };
}

/** Writes its rows from `first`, and gives the one that ends it. */
function readSequence(
  header: LineHeader,
  cursor: Cursor,
  addresses: Float64Array,
  cells: Int32Array,
  first: number,
): number {
  const { bytes, end, leastStep, lineBase, lineRange, firstSpecial, operandCounts } = header;
  for (let row = first - 1, address = 0, last = -1, file = 1, line = 1, column = 0; cursor.at < end;) {
    const code = bytes[cursor.at++];
    if (code >= firstSpecial || code === Code.Copy) {
      if (code >= firstSpecial) {
        address += leastStep * (((code - firstSpecial) / lineRange) | 0);
        line += lineBase + ((code - firstSpecial) % lineRange);
      }
      // Of the rows at one address, the last holds.
      if (address !== last) addresses[++row] = last = address;
      cells[row * Cell.Count + Cell.File] = file;
      cells[row * Cell.Count + Cell.Line] = line;
      cells[row * Cell.Count + Cell.Column] = column;
    } else if (code === Code.SetColumn) column = cursor.uleb();
    else if (code === Code.AdvanceLine) line += cursor.sleb();
    else if (code === Code.SetFile) file = cursor.uleb();
    else if (code === Code.AdvancePc) address += leastStep * cursor.uleb();
    else if (code === Code.ConstAddPc) address += leastStep * (((255 - firstSpecial) / lineRange) | 0);
    else if (code === Code.FixedAdvancePc) address += cursor.u16();
    else if (code === Code.Extended) {
      const next = cursor.uleb() + cursor.at;
      const extended = cursor.u8();
      if (extended === SET_ADDRESS) address = cursor.u64();
      cursor.at = next;
      if (extended !== END_SEQUENCE) continue;
      if (address !== last) addresses[++row] = address;
      return row;
    } else for (let left = operandCounts[code - 1]; left > 0; left--) cursor.uleb();
  }
  throw new RangeError('A sequence has no end');
}
