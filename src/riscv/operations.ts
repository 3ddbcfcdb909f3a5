// What each instruction computes. Values are signed 32-bit integers.
import { Op } from './instructions';

/** The upper half of an unsigned product. */
function highProduct(a: number, b: number): number {
  const aHigh = a >>> 16;
  const aLow = a & 0xffff;
  const bHigh = b >>> 16;
  const bLow = b & 0xffff;
  return (aHigh * bHigh + Math.floor((aHigh * bLow + aLow * bHigh + ((aLow * bLow) >>> 16)) / 0x10000)) | 0;
}

export function branches(op: Op, a: number, b: number): boolean {
  switch (op) {
    case Op.Beq:
      return a === b;
    case Op.Bne:
      return a !== b;
    case Op.Blt:
      return a < b;
    case Op.Bge:
      return a >= b;
    case Op.Bltu:
      return a >>> 0 < b >>> 0;
    default:
      return a >>> 0 >= b >>> 0;
  }
}

export function load(view: DataView, op: Op, offset: number): number {
  switch (op) {
    case Op.Lw:
      return view.getInt32(offset, true);
    case Op.Lb:
      return view.getInt8(offset);
    case Op.Lbu:
      return view.getUint8(offset);
    case Op.Lh:
      return view.getInt16(offset, true);
    default:
      return view.getUint16(offset, true);
  }
}

export function store(view: DataView, op: Op, offset: number, value: number): void {
  if (op === Op.Sw) view.setInt32(offset, value, true);
  else if (op === Op.Sh) view.setInt16(offset, value, true);
  else view.setInt8(offset, value);
}

export function compute(op: Op, a: number, b: number, immediate: number, pc: number): number {
  switch (op) {
    case Op.Lui:
      return immediate;
    case Op.Auipc:
      return (pc + immediate) | 0;
    case Op.Addi:
      return (a + immediate) | 0;
    case Op.Slti:
      return a < immediate ? 1 : 0;
    case Op.Sltiu:
      return a >>> 0 < immediate >>> 0 ? 1 : 0;
    case Op.Xori:
      return a ^ immediate;
    case Op.Ori:
      return a | immediate;
    case Op.Andi:
      return a & immediate;
    case Op.Slli:
      return a << immediate;
    case Op.Srli:
      return (a >>> immediate) | 0;
    case Op.Srai:
      return a >> immediate;
    case Op.Add:
      return (a + b) | 0;
    case Op.Sub:
      return (a - b) | 0;
    case Op.Sll:
      return a << b;
    case Op.Slt:
      return a < b ? 1 : 0;
    case Op.Sltu:
      return a >>> 0 < b >>> 0 ? 1 : 0;
    case Op.Xor:
      return a ^ b;
    case Op.Srl:
      return (a >>> b) | 0;
    case Op.Sra:
      return a >> b;
    case Op.Or:
      return a | b;
    case Op.And:
      return a & b;
    case Op.Mul:
      return Math.imul(a, b);
    default:
      return computeWide(op, a, b);
  }
}

function computeWide(op: Op, a: number, b: number): number {
  switch (op) {
    case Op.Mulh:
      return (highProduct(a, b) - (a < 0 ? b : 0) - (b < 0 ? a : 0)) | 0;
    case Op.Mulhsu:
      return (highProduct(a, b) - (a < 0 ? b : 0)) | 0;
    case Op.Mulhu:
      return highProduct(a, b);
    case Op.Div:
      return b === 0 ? -1 : (a / b) | 0;
    case Op.Divu:
      return b === 0 ? -1 : ((a >>> 0) / (b >>> 0)) | 0;
    case Op.Rem:
      return b === 0 ? a : (a % b) | 0;
    case Op.Remu:
      return b === 0 ? a : ((a >>> 0) % (b >>> 0)) | 0;
    default:
      return 0;
  }
}
