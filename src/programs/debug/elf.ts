// The layout is that of the System V ABI, for 64-bit little-endian files.
import { Cursor, NO_BYTES, stringAt, unlessDamaged } from './cursor';

export interface FileBytes {
  /** Fewer bytes, or none, if the file ends first. */
  read(offset: number, length: number): Uint8Array;
  unpack(method: 'zlib' | 'zstd', bytes: Uint8Array, size: number): Uint8Array;
}

export interface Section {
  name: string;
  type: number;
  flags: number;
  address: number;
  offset: number;
  size: number;
}

export interface ElfKind {
  machine: 'x86-64' | 'other';
  is64Bit: boolean;
}

export const HEADER_SIZE = 64;
export const SectionFlag = { allocated: 2, compressed: 0x800 };
const [SECTION_SIZE, SEGMENT_SIZE, PAGE] = [64, 56, 4096];
const [X86_64, NO_BITS, LOADED, EXECUTABLE, NEEDED, ZSTD] = [62, 8, 1, 1, 1, 2];

export function kindOf(header: Uint8Array): ElfKind | undefined {
  if (header.length < 20 || new Cursor(header).u32() !== 0x464c457f) return undefined;
  return { machine: new Cursor(header, 18).u16() === X86_64 ? 'x86-64' : 'other', is64Bit: header[4] === 2 };
}

export class Elf {
  readonly sections: Section[];
  private readonly contents = new Map<string, Uint8Array>();

  static open(file: FileBytes): Elf | undefined {
    const header = file.read(0, HEADER_SIZE);
    const isReadable = header.length === HEADER_SIZE && kindOf(header)?.is64Bit && header[5] === 1;
    return isReadable ? new Elf(file, header) : undefined;
  }

  private constructor(
    private readonly file: FileBytes,
    private readonly header: Uint8Array,
  ) {
    this.sections = unlessDamaged(() => this.readSections()) ?? [];
  }

  /** Old toolchains mark a compressed section by its name. */
  find(name: string): Section | undefined {
    const packed = name.replace(/^\.debug/, '.zdebug');
    return this.sections.find((each) => (each.name === name || each.name === packed) && each.type !== NO_BITS);
  }

  /** Empty if the section is missing or damaged. */
  section(name: string): Uint8Array {
    let bytes = this.contents.get(name);
    if (!bytes) this.contents.set(name, (bytes = unlessDamaged(() => this.contentsOf(this.find(name))) ?? NO_BYTES));
    return bytes;
  }

  /** The address that the code at this place in the file was linked for. A mapping starts at a whole page. */
  addressOf(fileOffset: number): number {
    const { header } = this;
    const table = this.file.read(new Cursor(header, 32).u64(), new Cursor(header, 56).u16() * SEGMENT_SIZE);
    let found = fileOffset;
    for (let at = 0; at + SEGMENT_SIZE <= table.length; at += SEGMENT_SIZE) {
      const row = new Cursor(table, at);
      const [type, flags, offset, address, , size] = [row.u32(), row.u32(), row.u64(), row.u64(), row.u64(), row.u64()];
      if (type !== LOADED || fileOffset < offset - (offset % PAGE) || fileOffset >= offset + size) continue;
      found = address - offset + fileOffset;
      // Segments may share a page of the file.
      if (flags & EXECUTABLE) break;
    }
    return found;
  }

  needed(): string[] {
    const names = [];
    for (const table = new Cursor(this.section('.dynamic')); table.at + 16 <= table.bytes.length;) {
      const [tag, value] = [table.u64(), table.u64()];
      if (tag === NEEDED) names.push(stringAt(this.section('.dynstr'), value));
    }
    return names;
  }

  /** In hexadecimal, or empty. */
  buildId(): string {
    return Array.from(this.section('.note.gnu.build-id').subarray(16), (byte) =>
      byte.toString(16).padStart(2, '0'),
    ).join('');
  }

  /** The name of the file that has its debug information. */
  debugLink(): string | undefined {
    return unlessDamaged(() => stringAt(this.section('.gnu_debuglink'), 0));
  }

  private contentsOf(section: Section | undefined): Uint8Array {
    if (!section) return NO_BYTES;
    const bytes = this.file.read(section.offset, section.size);
    if (section.name.startsWith('.zdebug')) {
      const size = bytes.subarray(4, 12).reduce((value, byte) => value * 256 + byte, 0);
      return this.file.unpack('zlib', bytes.subarray(12), size);
    }
    if (!(section.flags & SectionFlag.compressed)) return bytes;
    const method = new Cursor(bytes).u32() === ZSTD ? 'zstd' : 'zlib';
    return this.file.unpack(method, bytes.subarray(24), new Cursor(bytes, 8).u64());
  }

  private readSections(): Section[] {
    const { file, header } = this;
    const table = file.read(new Cursor(header, 40).u64(), new Cursor(header, 60).u16() * SECTION_SIZE);
    const namesRow = new Cursor(table, new Cursor(header, 62).u16() * SECTION_SIZE + 24);
    const names = file.read(namesRow.u64(), namesRow.u64());
    return Array.from({ length: Math.floor(table.length / SECTION_SIZE) }, (_, index) => {
      const row = new Cursor(table, index * SECTION_SIZE);
      const nameAt = row.u32();
      return {
        name: unlessDamaged(() => stringAt(names, nameAt)) ?? '',
        type: row.u32(),
        flags: row.u64(),
        address: row.u64(),
        offset: row.u64(),
        size: row.u64(),
      };
    });
  }
}
