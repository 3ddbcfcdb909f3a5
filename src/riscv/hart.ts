import { disassemble, hexOfWord, whyIllegal } from './disassembly';
import { accessSizeOf, decode, isStore, Op } from './instructions';
import { Memory, UNMAPPED } from './memory';
import { branches, compute, load, store } from './operations';
import type { Program } from './program';

/** Of a decoded word. One that has not been decoded is all zeros, and so illegal. */
const enum Field {
  Op,
  Value,
  Rd,
  Rs1,
  Rs2,
  Immediate,
  Size,
  /** Of the segment that it last accessed: its start, the number of places where the access fits, and its offset. */
  Start,
  Room,
  Offset,
  Width,
}

/** Takes what is written to x0. */
const SINK = 32;
const [RETURN_ADDRESS, STACK_POINTER] = [1, 2];

/** The program cannot go on. */
export class Fault extends Error {
  constructor(
    message: string,
    /** The index in the text of the word to blame, if there is one. */
    readonly word?: number,
  ) {
    super(message);
  }
}

/** Executes RV32IM, with no notion of time. */
export class Hart {
  readonly registers = new Int32Array(SINK + 1);
  readonly memory: Memory;
  /** Set when it has stopped. */
  ending: 'ecall' | 'end of text' | undefined;
  /** How many instructions the last `run` executed, also if it threw. */
  ran = 0;
  /** Set by `run` for each instruction: its index in the text, and the address that it accessed, or 1 if it branched. */
  readonly words: Int32Array;
  readonly effects: Int32Array;
  /** An instruction that has been overwritten, which ends a `run` early. */
  rewritten: number | undefined;
  private readonly code: Int32Array;
  private readonly wordCount: number;
  private pc: number;
  private lastWord: number | undefined;

  constructor(
    private readonly program: Program,
    mostAtOnce: number,
  ) {
    this.memory = new Memory(program.segments);
    this.wordCount = Math.floor((program.text.end - program.text.start) / 4);
    this.code = new Int32Array(this.wordCount * Field.Width);
    this.words = new Int32Array(mostAtOnce);
    this.effects = new Int32Array(mostAtOnce);
    this.pc = program.entry | 0;
    this.registers.set([program.returnAddress ?? 0, program.stackPointer, program.globalPointer ?? 0], RETURN_ADDRESS);
  }

  addressOf(word: number): number {
    return this.program.text.start + 4 * word;
  }

  /** As it was last executed. */
  encodingOf(word: number): number {
    return this.code[word * Field.Width + Field.Value];
  }

  /** A fault at the instruction that it executed last. */
  faultAtLast(message: string): Fault {
    return this.lastWord === undefined ? new Fault(`The program ${message}`) : this.faultAt(this.lastWord, message);
  }

  /** Executes `most` instructions, unless it stops or throws a `Fault` first. */
  run(most: number): void {
    const { code, registers: x, words, effects, wordCount } = this;
    const { view } = this.memory;
    const textStart = this.program.text.start | 0;
    let { pc } = this;
    let step = 0;
    this.rewritten = undefined;
    try {
      for (; step < most; step++) {
        const word = (pc - textStart) >>> 2;
        if (word >= wordCount || (pc & 3) !== 0) break;
        const at = word * Field.Width;
        if (code[at + Field.Op] === Op.Illegal) this.prepare(word);
        const op = code[at + Field.Op];
        const rd = code[at + Field.Rd];
        const a = x[code[at + Field.Rs1]];
        const b = x[code[at + Field.Rs2]];
        const immediate = code[at + Field.Immediate];
        let next = (pc + 4) | 0;
        words[step] = word;
        if (op >= Op.Beq && op <= Op.Bgeu) {
          const isTaken = branches(op, a, b);
          if (isTaken) next = (pc + immediate) | 0;
          effects[step] = isTaken ? 1 : 0;
        } else if (op >= Op.Lb && op <= Op.Sw) {
          const address = (effects[step] = (a + immediate) | 0);
          const isUsual =
            (address - code[at + Field.Start]) >>> 0 < code[at + Field.Room] &&
            (address & (code[at + Field.Size] - 1)) === 0;
          if (!isUsual) this.locate(word, address);
          const offset = code[at + Field.Offset] + ((address - code[at + Field.Start]) | 0);
          if (op <= Op.Lhu) x[rd] = load(view, op, offset);
          else store(view, op, offset, b);
          if (op > Op.Lhu && (address - textStart) >>> 2 < wordCount && this.forget((address - textStart) >>> 2))
            most = step + 1;
        } else if (op === Op.Jal || op === Op.Jalr) {
          x[rd] = next;
          next = op === Op.Jal ? (pc + immediate) | 0 : (a + immediate) & ~1;
        } else if (op === Op.Ecall) {
          this.ending = 'ecall';
          step++;
          return;
        } else {
          x[rd] = compute(op, a, b, immediate, pc);
        }
        pc = next;
      }
    } finally {
      this.ran = step;
      this.pc = pc;
      if (step > 0) this.lastWord = words[step - 1];
    }
    if (pc >>> 0 === this.program.text.end % 2 ** 32) this.ending = 'end of text';
    else if (step < most)
      throw this.faultAtLast(
        `goes to ${hexOfWord(pc)}, which is ${(pc & 3) === 0 ? 'outside the text' : 'not a multiple of 4'}`,
      );
  }

  /** Some linkers make the text writable. */
  private forget(word: number): boolean {
    if (this.code[word * Field.Width + Field.Op] === Op.Illegal) return false;
    this.code[word * Field.Width + Field.Op] = Op.Illegal;
    this.rewritten = word;
    return true;
  }

  private prepare(word: number): void {
    const value = this.memory.wordAt(this.addressOf(word));
    const { op, rd, rs1, rs2, immediate } = decode(value);
    if (op === Op.Illegal)
      throw new Fault(
        `Illegal instruction 0x${(value >>> 0).toString(16).padStart(8, '0')} at ${hexOfWord(this.addressOf(word))}. ${whyIllegal(value)}`,
        word,
      );
    if (op === Op.Ebreak) throw this.faultAt(word, 'is a breakpoint; a program ends with ecall');
    if (op === Op.Jal && immediate === 0)
      throw this.faultAt(word, 'jumps to itself for ever, and would pass the step limit; a program ends with ecall');
    this.code.set([op, value, rd || SINK, rs1, rs2, immediate, accessSizeOf(op), 0, 0, 0], word * Field.Width);
  }

  /** Points a load or a store at the segment of an address. */
  private locate(word: number, address: number): void {
    const { code, memory } = this;
    const at = word * Field.Width;
    const [size, isWrite] = [code[at + Field.Size], isStore(code[at + Field.Op])];
    const segment = memory.segmentOf(address, size);
    const fault = (why: string) =>
      this.faultAt(word, `${isWrite ? 'writes' : 'reads'} ${size} B at ${hexOfWord(address)}, which is ${why}`);
    if ((address & (size - 1)) !== 0) throw fault(`misaligned: not a multiple of ${size}`);
    if (segment === UNMAPPED)
      throw fault(
        `unmapped: in no segment${code[at + Field.Rs1] === STACK_POINTER ? '. The stack has overflowed, or is outside every section' : ''}`,
      );
    if (isWrite && !memory.segments[segment].isWritable) throw fault('read-only');
    code[at + Field.Start] = memory.starts[segment];
    code[at + Field.Room] = memory.sizes[segment] - size + 1;
    code[at + Field.Offset] = memory.offsets[segment];
  }

  private faultAt(word: number, message: string): Fault {
    const address = this.addressOf(word);
    return new Fault(
      `The instruction at ${hexOfWord(address)} (${disassemble(this.memory.wordAt(address), address)}) ${message}`,
      word,
    );
  }
}
