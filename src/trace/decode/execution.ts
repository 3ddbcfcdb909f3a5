import { inputError, type Problem } from '../../base/problem';
import { lastTrue } from '../../base/search';
import { counted } from '../../base/words';
import { disassemble, hexOfWord } from '../../riscv/disassembly';
import { Fault, Hart } from '../../riscv/hart';
import { accessSizeOf, decode, type Instruction, isBranch, isStore, Op } from '../../riscv/instructions';
import type { Program } from '../../riscv/program';
import { BatchFiller, DEFAULT_STEP_LIMIT, type DecodeOptions, type ProgramEnd, tooWide } from './decoding';
import { Fact, Facts, Kind, kindIn, newFacts } from '../instruction-facts';
import { BATCH_CAPACITY, Operation, OWN_CODE } from '../records';

/** Each gives at most two records, so these fit one batch. */
const STEPS_AT_ONCE = BATCH_CAPACITY / 2;
const [A0, A7] = [10, 17];
const SYSTEM_CALLS: Partial<Record<number, string>> = { 57: 'close', 63: 'read', 64: 'write', 80: 'fstat', 214: 'brk' };

/** Of a word that has been executed. */
const enum Field {
  Sources,
  Others,
  /** Zero until then. */
  Value,
  Size,
  Operation,
  Width,
}

/** The manual's hints: a jump that writes `ra` or `t0` is a call, and one through either that does not is a return. */
function kindOf({ op, rd, rs1 }: Instruction): Kind {
  const isLink = (register: number) => register === 1 || register === 5;
  if (op === Op.Jal) return isLink(rd) ? Kind.Call : Kind.Jump;
  if (op === Op.Jalr) return isLink(rd) ? Kind.IndirectCall : isLink(rs1) ? Kind.Return : Kind.IndirectJump;
  if (op >= Op.Mul && op <= Op.Remu) return op < Op.Div ? Kind.Multiply : Kind.Divide;
  return isBranch(op) ? Kind.Branch : Kind.Plain;
}

/** Runs a program, and gives each instruction's fetch and then its load or store. */
export class Execution {
  private readonly hart: Hart;
  private readonly filler: BatchFiller;
  private readonly known: Int32Array;
  private steps = 0;
  private nextLine = 1;

  constructor(
    private readonly program: Program,
    private readonly options: DecodeOptions,
  ) {
    const { text, data } = program;
    this.hart = new Hart(program, STEPS_AT_ONCE);
    this.filler = new BatchFiller(options);
    this.known = new Int32Array(Math.floor((text.end - text.start) / 4) * Field.Width);
    for (const { name, start, size } of data) {
      const region = { name, start: BigInt(start), end: BigInt(start + size) };
      this.filler.batch.directives.push({ type: 'region', region, index: 0, line: 0 });
    }
  }

  get end(): ProgramEnd {
    return { endedBy: this.hart.ending ?? 'end of text', a0: this.hart.registers[A0] };
  }

  /** Of a program that meant to go on after its `ecall`. */
  get warnings(): Problem[] {
    const call = this.hart.ending === 'ecall' && SYSTEM_CALLS[this.hart.registers[A7]];
    const message = `The program stopped at its first ecall, which is Linux's ${call || ''}; there are no system calls`;
    return call ? [{ severity: 'warning', code: 'system-call', message, file: this.options.file }] : [];
  }

  /** Sends one batch. Returns whether there is more. */
  runOn(): boolean {
    const { hart } = this;
    const { stepLimit = DEFAULT_STEP_LIMIT, file } = this.options;
    if (hart.ending) return false;
    try {
      if (this.steps === stepLimit)
        throw hart.faultAtLast(
          `was the last within the step limit of ${counted(stepLimit, 'instruction')}, which a config's stepLimit sets`,
        );
      try {
        hart.run(Math.min(STEPS_AT_ONCE, stepLimit - this.steps));
      } finally {
        this.send();
      }
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      throw inputError('execution', error.message, {
        file,
        span: error.word === undefined ? undefined : this.program.spans?.[error.word],
      });
    }
    return true;
  }

  private send(): void {
    const { known, nextLine } = this;
    const { batch } = this.filler;
    const { operations, lows, sizes, lines } = batch;
    const { words, effects, ran, rewritten } = this.hart;
    const facts = (batch.instructionFacts = this.options.wantsInstructionFacts ? newFacts() : undefined);
    const textStart = this.program.text.start | 0;
    let index = 0;
    for (let step = 0; step < ran; step++) {
      const word = words[step];
      const at = word * Field.Width;
      if (known[at + Field.Value] === 0) this.learn(word, index);
      if (facts !== undefined) {
        const others = known[at + Field.Others];
        facts[Facts.Width * index + Facts.Sources] = known[at + Field.Sources];
        facts[Facts.Width * index + Facts.Others] =
          kindIn(others) === Kind.Branch && effects[step] === 1 ? others | Fact.Taken : others;
      }
      operations[index] = Operation.Fetch;
      lows[index] = textStart + 4 * word;
      sizes[index++] = 4;
      if (known[at + Field.Size] === 0) continue;
      operations[index] = known[at + Field.Operation];
      lows[index] = effects[step];
      sizes[index++] = known[at + Field.Size];
    }
    for (let each = 0; each < index; each++) lines[each] = nextLine + each;
    batch.count = index;
    this.steps += ran;
    this.nextLine += index;
    if (rewritten !== undefined) known[rewritten * Field.Width + Field.Value] = 0;
    this.checkWidth();
    this.filler.send();
  }

  private learn(word: number, index: number): void {
    const { functions, spans } = this.program;
    const address = this.hart.addressOf(word);
    const value = this.hart.encodingOf(word);
    const instruction = decode(value);
    const { op, rd, rs1, rs2, immediate } = instruction;
    const kind = kindOf(instruction);
    const flags = (kind > Kind.Branch ? Fact.Taken : 0) | (kind === Kind.Branch && immediate <= 0 ? Fact.Backward : 0);
    const operation = isStore(op) ? Operation.Write : Operation.Read;
    this.known.set(
      [rs1 | (rs2 << 8), rd | (kind << Fact.KindShift) | flags, value, accessSizeOf(op), operation],
      word * Field.Width,
    );
    const owner = lastTrue(functions.length, (each) => functions[each].start <= address);
    const source = {
      ...{ file: OWN_CODE, line: spans?.[word].line ?? 0, function: owner < 0 ? '' : functions[owner].name },
      ...{ text: disassemble(value, address), instructions: [BigInt(address)] },
    };
    this.filler.batch.directives.push({ type: 'source', source, index, line: this.nextLine + index });
  }

  private checkWidth(): void {
    const { addressBits = 64, file } = this.options;
    const { lows, count } = this.filler.batch;
    const wide = addressBits < 32 ? lows.subarray(0, count).find((low) => low >>> addressBits !== 0) : undefined;
    if (wide !== undefined) throw inputError('wide-address', tooWide(hexOfWord(wide), this.options), { file });
  }
}
