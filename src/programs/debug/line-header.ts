// The head of a unit's part of `.debug_line`: section 6.2.4 of the DWARF 5 standard.
import { Cursor } from './cursor';
import { At, Form } from './dwarf-codes';
import type { Elf } from './elf';
import { type Format, readNumber, readString, skipValue } from './forms';
import { isOwnSource, joinPath, type SourceFile } from './own-files';
import type { Unit } from './unit';

/** A file or a folder. Few of those that a unit lists are ever asked for, so the name is left where it is. */
interface Listed {
  at: number;
  form: Form;
  folder: number;
}

const [PATH, DIRECTORY_INDEX] = [1, 2];

export class LineHeader implements Format {
  readonly bytes: Uint8Array;
  readonly version: number;
  readonly offsetSize: number;
  /** Where the program that makes the rows starts, and where it ends. */
  readonly program: number;
  readonly end: number;
  readonly leastStep: number;
  readonly lineBase: number;
  readonly lineRange: number;
  readonly firstSpecial: number;
  readonly operandCounts: Uint8Array;
  private readonly folders: Listed[];
  private readonly listed: Listed[];
  private readonly files = new Map<number, SourceFile>();

  /** Before DWARF 5, only the unit has the folder that the compiler ran in. */
  constructor(
    private readonly elf: Elf,
    start: number,
    private readonly unit: () => Unit | undefined,
  ) {
    const cursor = new Cursor((this.bytes = elf.section('.debug_line')), start);
    ({ end: this.end, offsetSize: this.offsetSize } = cursor.extent());
    this.version = cursor.u16();
    if (this.version < 2 || this.version > 5) throw new RangeError('The version is unknown');
    if (this.version === 5) cursor.at += 2;
    this.program = cursor.word(this.offsetSize) + cursor.at;
    this.leastStep = cursor.u8();
    cursor.at += this.version >= 4 ? 2 : 1;
    this.lineBase = (cursor.u8() << 24) >> 24;
    this.lineRange = cursor.u8();
    this.firstSpecial = cursor.u8();
    this.operandCounts = cursor.take(this.firstSpecial - 1);
    this.folders = this.version === 5 ? this.readList(cursor) : readOldList(cursor, false);
    this.listed = this.version === 5 ? this.readList(cursor) : readOldList(cursor, true);
  }

  file(index: number): SourceFile | undefined {
    let file = this.files.get(index);
    if (file) return file;
    const listed = this.item(this.listed, index);
    if (!listed) return undefined;
    const name = this.nameOf(listed);
    const folder = listed.folder === 0 ? '' : this.nameOf(this.item(this.folders, listed.folder));
    const path = joinPath(this.home(), joinPath(folder, name));
    // Such as `<built-in>`.
    this.files.set(index, (file = { path, isOwn: isOwnSource(path) && !name.startsWith('<') }));
    return file;
  }

  private item(list: Listed[], index: number): Listed | undefined {
    return list[this.version === 5 ? index : index - 1];
  }

  private home(): string {
    if (this.version === 5) return this.nameOf(this.folders.at(0));
    const unit = this.unit();
    return unit?.string(unit.seek(unit.root, At.Directory)) ?? '';
  }

  private nameOf(listed: Listed | undefined): string {
    return (listed && readString(new Cursor(this.bytes, listed.at), listed.form, this, this.elf)) ?? '';
  }

  private readList(cursor: Cursor): Listed[] {
    const columns = Array.from({ length: cursor.u8() }, () => ({ content: cursor.uleb(), form: cursor.uleb() }));
    const list = [];
    for (let left = cursor.uleb(); left > 0; left--) {
      const start = cursor.at;
      const listed = { at: start, form: Form.None, folder: 0 };
      for (let column = 0; column < columns.length; column++) {
        const { content, form } = columns[column];
        if (content === PATH) {
          listed.at = cursor.at;
          listed.form = form;
        }
        if (content === DIRECTORY_INDEX) listed.folder = readNumber(cursor, form, this);
        else skipValue(cursor, form, this);
      }
      if (cursor.at === start || cursor.at > this.end) throw new RangeError('The list is damaged');
      list.push(listed);
    }
    return list;
  }
}

function readOldList(cursor: Cursor, isOfFiles: boolean): Listed[] {
  const list = [];
  while (cursor.u8() !== 0) {
    const at = cursor.at - 1;
    cursor.skipString();
    list.push({ at, form: Form.String, folder: isOfFiles ? cursor.uleb() : 0 });
    // Its time and its size.
    for (let left = isOfFiles ? 2 : 0; left > 0; left--) cursor.uleb();
  }
  return list;
}
