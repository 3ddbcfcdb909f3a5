// RV32IM's encodings, as in the unprivileged ISA manual.

/** Loads, stores, branches, multiplies and divides each stand together. */
// prettier-ignore
export const enum Op {
  Illegal,
  Lui, Auipc, Jal, Jalr,
  Beq, Bne, Blt, Bge, Bltu, Bgeu,
  Lb, Lh, Lw, Lbu, Lhu,
  Sb, Sh, Sw,
  Addi, Slti, Sltiu, Xori, Ori, Andi, Slli, Srli, Srai,
  Add, Sub, Sll, Slt, Sltu, Xor, Srl, Sra, Or, And,
  Mul, Mulh, Mulhsu, Mulhu, Div, Divu, Rem, Remu,
  Fence, Ecall, Ebreak,
}

/** A register that it does not use is 0. */
export interface Instruction {
  op: Op;
  rd: number;
  rs1: number;
  rs2: number;
  immediate: number;
}

/** By funct3. */
const BRANCHES = [Op.Beq, Op.Bne, Op.Illegal, Op.Illegal, Op.Blt, Op.Bge, Op.Bltu, Op.Bgeu];
const LOADS = [Op.Lb, Op.Lh, Op.Lw, Op.Illegal, Op.Lbu, Op.Lhu];
const STORES = [Op.Sb, Op.Sh, Op.Sw];
const WITH_IMMEDIATE = [Op.Addi, Op.Slli, Op.Slti, Op.Sltiu, Op.Xori, Op.Srli, Op.Ori, Op.Andi];
/** By funct7, then funct3. */
const WITH_REGISTERS: Partial<Record<number, Op[]>> = {
  0x00: [Op.Add, Op.Sll, Op.Slt, Op.Sltu, Op.Xor, Op.Srl, Op.Or, Op.And],
  0x01: [Op.Mul, Op.Mulh, Op.Mulhsu, Op.Mulhu, Op.Div, Op.Divu, Op.Rem, Op.Remu],
  0x20: [Op.Sub, Op.Illegal, Op.Illegal, Op.Illegal, Op.Illegal, Op.Sra],
};
const [ECALL, EBREAK] = [0x00000073, 0x00100073];

export function decode(word: number): Instruction {
  const bits = (from: number, count: number) => (word >>> from) & ((1 << count) - 1);
  const [rd, funct3, rs1, rs2, funct7] = [bits(7, 5), bits(12, 3), bits(15, 5), bits(20, 5), bits(25, 7)];
  const sign = word >> 31;
  const made = (op: Op | undefined, fields: Partial<Instruction> = {}): Instruction => ({
    ...{ op: op ?? Op.Illegal, rd: 0, rs1: 0, rs2: 0, immediate: 0 },
    ...(op ? fields : {}),
  });
  switch (bits(0, 7)) {
    case 0x37:
      return made(Op.Lui, { rd, immediate: word & ~0xfff });
    case 0x17:
      return made(Op.Auipc, { rd, immediate: word & ~0xfff });
    case 0x6f:
      return made(Op.Jal, {
        rd,
        immediate: (sign << 20) | (bits(12, 8) << 12) | (bits(20, 1) << 11) | (bits(21, 10) << 1),
      });
    case 0x67:
      return made(funct3 === 0 ? Op.Jalr : Op.Illegal, { rd, rs1, immediate: word >> 20 });
    case 0x63:
      return made(BRANCHES[funct3], {
        rs1,
        rs2,
        immediate: (sign << 12) | (bits(7, 1) << 11) | (bits(25, 6) << 5) | (bits(8, 4) << 1),
      });
    case 0x03:
      return made(LOADS.at(funct3), { rd, rs1, immediate: word >> 20 });
    case 0x23:
      return made(STORES.at(funct3), { rs1, rs2, immediate: ((word >> 25) << 5) | rd });
    case 0x13: {
      const op = WITH_IMMEDIATE[funct3];
      if (op !== Op.Slli && op !== Op.Srli) return made(op, { rd, rs1, immediate: word >> 20 });
      return made(funct7 === 0 ? op : funct7 === 0x20 && op === Op.Srli ? Op.Srai : Op.Illegal, {
        rd,
        rs1,
        immediate: rs2,
      });
    }
    case 0x33:
      return made(WITH_REGISTERS[funct7]?.at(funct3), { rd, rs1, rs2 });
    case 0x0f:
      return made(funct3 <= 1 ? Op.Fence : Op.Illegal);
    default:
      return made(word === ECALL ? Op.Ecall : word === EBREAK ? Op.Ebreak : Op.Illegal);
  }
}

export const isBranch = (op: Op): boolean => op >= Op.Beq && op <= Op.Bgeu;
export const isLoad = (op: Op): boolean => op >= Op.Lb && op <= Op.Lhu;
export const isStore = (op: Op): boolean => op >= Op.Sb && op <= Op.Sw;

/** In bytes; zero for one that is no load or store. */
export function accessSizeOf(op: Op): number {
  return isLoad(op) || isStore(op) ? [1, 2, 4, 1, 2, 1, 2, 4][op - Op.Lb] : 0;
}
