// A unit's part of `.debug_line`: section 6.2 of the DWARF 5 standard.
import { isLinked } from './code-ranges';
import { Cursor, unlessDamaged } from './cursor';
import { At } from './dwarf-codes';
import { type Format, readNumber, skipValue } from './forms';
import { isOwnSource, joinPath, type SourceFile } from './own-files';
import { floorIndex, RangeMap } from './range-map';
import type { Unit } from './unit';

export interface Place {
  file: SourceFile;
  /** 0 for code that the compiler gave no line. */
  line: number;
  /** From 1, or 0 if it is not known. */
  column: number;
}

/** Rows at rising addresses. Each has a file, a line and a column in `places`. */
interface Sequence {
  addresses: number[];
  places: number[];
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

const [END_SEQUENCE, SET_ADDRESS] = [1, 2];
const [PATH, DIRECTORY_INDEX] = [1, 2];

export class LineTable {
  readonly files: SourceFile[] = [];
  private readonly cursor: Cursor;
  private readonly format: Format & { end: number };
  private readonly program: number;
  private readonly stepping: { least: number; lineBase: number; lineRange: number; firstSpecial: number };
  private readonly operandCounts: Uint8Array;
  private sequences?: RangeMap<Sequence>;

  constructor(private readonly unit: Unit) {
    const cursor = (this.cursor = new Cursor(unit.elf.section('.debug_line'), unit.base(At.LineTable)));
    const { version, offsetSize } = (this.format = { ...cursor.extent(), version: cursor.u16() });
    if (version < 2 || version > 5) throw new RangeError('The version is unknown');
    if (version === 5) cursor.at += 2;
    this.program = cursor.word(offsetSize) + cursor.at;
    const least = cursor.u8();
    cursor.at += version >= 4 ? 2 : 1;
    this.stepping = { least, lineBase: (cursor.u8() << 24) >> 24, lineRange: cursor.u8(), firstSpecial: cursor.u8() };
    this.operandCounts = cursor.take(this.stepping.firstSpecial - 1);
    this.readFiles();
  }

  placeAt(address: number): Place | undefined {
    if (!this.sequences) {
      const sequences = (this.sequences = new RangeMap());
      unlessDamaged(() => this.run(sequences));
    }
    const sequence = this.sequences.at(address);
    if (!sequence) return undefined;
    const { addresses, places } = sequence;
    const at = 3 * floorIndex(addresses, address);
    const [file, line] = [this.files.at(places[at]), places[at + 1]];
    return file && line >= 0 ? { file, line, column: places[at + 2] } : undefined;
  }

  private readFiles(): void {
    const { cursor, unit } = this;
    const home = unit.string(unit.seek(unit.root, At.Directory)) ?? '';
    const folders = [home];
    const add = (name: string, folder: number) => {
      const path = joinPath(folders.at(folder) ?? '', name);
      this.files.push({ path, isOwn: isOwnSource(path) && !name.startsWith('<') });
    };
    if (this.format.version === 5) {
      folders.length = 0;
      this.readList((name) => folders.push(folders.length === 0 && name === home ? home : joinPath(home, name)));
      return this.readList(add);
    }
    for (let name; (name = cursor.string());) folders.push(joinPath(home, name));
    // Files count from 1.
    add('<unknown>', 0);
    for (let name; (name = cursor.string()); cursor.uleb(), cursor.uleb()) add(name, cursor.uleb());
  }

  private readList(add: (name: string, folder: number) => void): void {
    const { cursor, format } = this;
    const columns = Array.from({ length: cursor.u8() }, () => ({ content: cursor.uleb(), form: cursor.uleb() }));
    for (let left = cursor.uleb(); left > 0; left--) {
      const start = cursor.at;
      let [name, folder] = ['', 0];
      for (const { content, form } of columns) {
        if (content === PATH) name = this.unit.string(form, cursor, format) ?? '';
        else if (content === DIRECTORY_INDEX) folder = readNumber(cursor, form, format);
        else skipValue(cursor, form, format);
      }
      if (cursor.at === start || cursor.at > this.program) throw new RangeError('The list of files is damaged');
      add(name, folder);
    }
  }

  private run(sequences: RangeMap<Sequence>): void {
    const { cursor, operandCounts } = this;
    const { least, lineBase, lineRange, firstSpecial } = this.stepping;
    const { end } = this.format;
    let [address, file, line, column] = [0, 1, 1, 0];
    let sequence: Sequence = { addresses: [], places: [] };
    for (cursor.at = this.program; cursor.at < end && lineRange > 0;) {
      const code = cursor.u8();
      if (code >= firstSpecial || code === Code.Copy) {
        if (code >= firstSpecial) {
          address += least * (((code - firstSpecial) / lineRange) | 0);
          line += lineBase + ((code - firstSpecial) % lineRange);
        }
        sequence.addresses.push(address);
        sequence.places.push(file, line, column);
      } else if (code === Code.SetColumn) column = cursor.uleb();
      else if (code === Code.AdvanceLine) line += cursor.sleb();
      else if (code === Code.SetFile) file = cursor.uleb();
      else if (code === Code.AdvancePc) address += least * cursor.uleb();
      else if (code === Code.ConstAddPc) address += least * (((255 - firstSpecial) / lineRange) | 0);
      else if (code === Code.FixedAdvancePc) address += cursor.u16();
      else if (code === Code.Extended) {
        const next = cursor.uleb() + cursor.at;
        const extended = cursor.u8();
        if (extended === SET_ADDRESS) address = cursor.u64();
        else if (extended === END_SEQUENCE) {
          if (isLinked(sequence.addresses[0])) sequences.add([sequence.addresses[0], address], sequence);
          sequence = { addresses: [], places: [] };
          [address, file, line, column] = [0, 1, 1, 0];
        }
        cursor.at = next;
      } else for (let left = operandCounts[code - 1]; left > 0; left--) cursor.uleb();
    }
  }
}
