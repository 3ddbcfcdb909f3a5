import { decode, isBranch, isLoad, isStore, Op } from './instructions';

/** Indexed by `Op`. */
const MNEMONICS = (
  '? lui auipc jal jalr beq bne blt bge bltu bgeu lb lh lw lbu lhu sb sh sw addi slti sltiu xori ori andi slli srli srai ' +
  'add sub sll slt sltu xor srl sra or and mul mulh mulhsu mulhu div divu rem remu fence ecall ebreak'
).split(' ');

const REGISTERS =
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6'.split(' ');

export const hexOfWord = (word: number): string => `0x${(word >>> 0).toString(16)}`;

/** With no pseudo-instructions, and with a jump's target as an address. */
export function disassemble(word: number, address: number): string {
  const instruction = decode(word);
  const { op, immediate } = instruction;
  const [rd, rs1, rs2] = [instruction.rd, instruction.rs1, instruction.rs2].map((register) => REGISTERS[register]);
  const [target, place] = [hexOfWord(address + immediate), `${immediate}(${rs1})`];
  const written = (...operands: (string | number)[]) => `${MNEMONICS[op]} ${operands.join(', ')}`.trim();
  if (op === Op.Illegal) return 'not an RV32IM instruction';
  if (op === Op.Lui || op === Op.Auipc) return written(rd, hexOfWord(immediate >>> 12));
  if (op === Op.Jal) return written(rd, target);
  if (op === Op.Jalr || isLoad(op)) return written(rd, place);
  if (isBranch(op)) return written(rs1, rs2, target);
  if (isStore(op)) return written(rs2, place);
  if (op <= Op.Srai) return written(rd, rs1, immediate);
  return op <= Op.Remu ? written(rd, rs1, rs2) : written();
}

/** Why a word that is no instruction may be there. */
export function whyIllegal(word: number): string {
  const opcode = word & 0x7f;
  if (word === 0) return 'It is all zeros';
  if ((word & 3) !== 3) return 'It looks compressed; build with -march=rv32im';
  if (opcode === 0x73) return 'There are no control registers or privileged instructions';
  if (opcode === 0x2f) return 'It is an atomic; build with -march=rv32im';
  return [0x07, 0x27, 0x43, 0x47, 0x4b, 0x4f, 0x53].includes(opcode)
    ? 'It is floating-point; build with -march=rv32im -mabi=ilp32'
    : 'It is not in RV32IM';
}
