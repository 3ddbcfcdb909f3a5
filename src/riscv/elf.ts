// Static 32-bit RISC-V executables. The offsets are those of the System V ABI's ELF32.
import { LIMITS } from '../base/limits';
import { inputError } from '../base/problem';
import { formatBytes } from '../base/words';
import { overlap, type Program, type ProgramSymbol, type Segment } from './program';

const RISC_V = 243;
const EXECUTABLE = 2;
const enum SegmentType {
  Load = 1,
  Interpreter = 3,
}
const enum SegmentFlag {
  Execute = 1,
  Write = 2,
}
const enum SymbolType {
  None,
  Data,
  Function,
}
const SYMBOL_TABLE = 2;
const HAS_CODE = 4;

const STACK_BYTES = 8 * 1024 * 1024;
const STACK_TOPS = [0x7fff_f000, 0xbfff_f000, 0x3fff_f000];
/** Zeros above the stack pointer say that there are no arguments and no environment. */
const ARGUMENT_BYTES = 64;

export const isElf = (head: Uint8Array): boolean => [0x7f, 0x45, 0x4c, 0x46].every((byte, at) => head[at] === byte);

/** Takes the file's first bytes, so that another machine's program is refused before it is read. */
export function checkElfHeader(head: Uint8Array, file: string): void {
  const refusal = (message: string) => inputError('program', message, { file });
  if (!isElf(head)) throw refusal('This is not an ELF file');
  if (head.length < 52) throw refusal('This ELF file is cut short');
  if (head[18] !== RISC_V || head[19] !== 0)
    throw refusal(
      'This program is not for RISC-V. "hitmap capture", or "Hitmap: Profile an Executable", records one for this machine',
    );
  if (head[4] !== 1) throw refusal('This program is for 64-bit RISC-V; build it with -march=rv32im -mabi=ilp32');
  if (head[16] !== EXECUTABLE)
    throw refusal('This is an object file or a shared one, and not a static executable; link it with -static');
}

export function readElf(bytes: Uint8Array, file: string): Program {
  checkElfHeader(bytes, file);
  try {
    return programIn(bytes, (message) => inputError('program', message, { file }));
  } catch (error) {
    throw error instanceof RangeError
      ? inputError('program', 'This ELF file is cut short or damaged', { file })
      : error;
  }
}

function programIn(bytes: Uint8Array, refusal: (message: string) => Error): Program {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const half = (at: number) => view.getUint16(at, true);
  const rows = (start: number, count: number, stride: number, words: number) =>
    Array.from({ length: count }, (_, row) =>
      Array.from({ length: words }, (_, word) => view.getUint32(start + row * stride + 4 * word, true)),
    );
  const [[entry, segmentsAt, sectionsAt]] = rows(24, 1, 0, 3);
  const headers = rows(segmentsAt, half(44), half(42), 7);
  if (headers.some(([type]) => type === SegmentType.Interpreter))
    throw refusal('This program needs shared libraries; link it with -static');

  const loaded = headers
    .filter(([type, , , , , size]) => type === SegmentType.Load && size > 0)
    .map(([, offset, start, , stored, size, flags]) => {
      if (offset + stored > bytes.length || stored > size || start + size > 2 ** 32) throw new RangeError();
      const isCode = (flags & SegmentFlag.Execute) !== 0;
      const name = isCode ? 'text' : 'data';
      return {
        name,
        start,
        size,
        bytes: bytes.subarray(offset, offset + stored),
        isWritable: (flags & SegmentFlag.Write) !== 0,
        isCode,
      };
    });
  if (loaded.length > LIMITS.programSegments)
    throw refusal(`The program is over the limit of ${LIMITS.programSegments} segments`);
  if (loaded.reduce((total, { size }) => total + size, 0) > LIMITS.programMemory)
    throw refusal(`The program is over the limit of ${formatBytes(LIMITS.programMemory)} of memory`);

  const sections = rows(sectionsAt, half(48), half(46), 7).map(([, type, flags, start, offset, size, link]) => ({
    type,
    flags,
    start,
    offset,
    size,
    link,
  }));
  const codeSections = sections.filter(({ flags, size }) => (flags & HAS_CODE) !== 0 && size > 0);
  const code =
    codeSections.length > 0
      ? codeSections
      : loaded.filter(({ isCode }) => isCode).map(({ start, bytes: { length } }) => ({ start, size: length }));
  if (code.length === 0) throw refusal('This program has no code');
  const text = {
    start: Math.min(...code.map(({ start }) => start - (start % 4))),
    end: Math.max(...code.map(({ start, size }) => start + size)),
  };
  if (text.end - text.start > LIMITS.programFileBytes)
    throw refusal(`The program's code spans more than the limit of ${formatBytes(LIMITS.programFileBytes)}`);

  const stack = STACK_TOPS.map((top): Segment => ({
    name: 'stack',
    start: top - STACK_BYTES,
    size: STACK_BYTES,
    bytes: new Uint8Array(),
    isWritable: true,
  })).find((candidate) => !loaded.some((segment) => overlap(segment, candidate)));
  if (!stack) throw refusal('This program leaves no room for a stack');

  const table = sections.find(({ type }) => type === SYMBOL_TABLE);
  const names = bytes.subarray(sections.at(table?.link ?? 0)?.offset);
  const symbols = rows(table?.offset ?? 0, Math.floor((table?.size ?? 0) / 16), 16, 4)
    .map(([nameAt, start, size, facts]) => {
      const name = new TextDecoder().decode(names.subarray(nameAt, nameAt + 120)).replace(/\0.*/s, '');
      return {
        name: name.replace(/\.\d+$/, '').replace(/[\s#]+|\/\//g, '_'),
        start,
        size,
        type: facts & 15,
        section: sections.at(facts >>> 16),
      };
    })
    .filter(({ name }) => /^[^$.]/.test(name))
    .sort((a, b) => a.start - b.start);
  // Assembly has labels, and often no functions.
  const isLabel = ({ type, section, name }: (typeof symbols)[number]) =>
    type === SymbolType.None && ((section?.flags ?? 0) & HAS_CODE) !== 0 && !name.startsWith('__');
  const data: ProgramSymbol[] = symbols.filter(({ type, size }) => type === SymbolType.Data && size > 0);
  return {
    entry,
    stackPointer: stack.start + stack.size - ARGUMENT_BYTES,
    // These let a program do without start-up code.
    globalPointer: symbols.find(({ name }) => name === '__global_pointer$')?.start,
    returnAddress: text.end,
    text,
    segments: [...loaded, stack],
    functions: symbols.filter((symbol) => symbol.type === SymbolType.Function || isLabel(symbol)),
    data: [...loaded, ...data, stack],
  };
}
