// `.eh_frame`, as the Linux Standard Base gives it. Only the rule for the canonical frame address (CFA) is followed.
import { Cursor } from './cursor';
import type { Elf } from './elf';

export const [RBP, RSP] = [6, 7];

/** For `length` bytes of code, the CFA is the register plus the offset. */
export interface FrameRule {
  register: number;
  offset: number;
  length: number;
}

const enum Code {
  AdvanceLoc1 = 0x02,
  AdvanceLoc2,
  AdvanceLoc4,
  RememberState = 0x0a,
  RestoreState,
  DefCfa,
  DefCfaRegister,
  DefCfaOffset,
  DefCfaExpression,
  Expression,
  ValExpression = 0x16,
}

/** How many LEB128 operands the instructions have that leave the CFA alone. */
const OPERANDS: Partial<Record<number, number>> = {
  0: 0,
  5: 2,
  6: 1,
  7: 1,
  8: 1,
  9: 2,
  0x11: 2,
  0x14: 2,
  0x15: 2,
  0x2e: 1,
};
const NO_REGISTER = -1;

/** It takes x86-64 code as GCC and LLVM describe it, with addresses of 4 bytes that count from where they are. */
export class CallFrames {
  private readonly bytes: Uint8Array;
  private readonly descriptions = new Map<number, number>();

  constructor(elf: Elf) {
    this.bytes = elf.section('.eh_frame');
    const base = elf.find('.eh_frame')?.address ?? 0;
    for (const cursor = new Cursor(this.bytes); cursor.at + 16 <= this.bytes.length;) {
      const start = cursor.at;
      const { end } = cursor.extent();
      const isDescription = end >= cursor.at + 12 && cursor.u32() !== 0;
      if (isDescription) this.descriptions.set(base + cursor.at + (cursor.u32() | 0), start);
      cursor.at = end;
    }
  }

  /** Of the function that starts here. Empty if they are not known. */
  rulesOf(address: number): FrameRule[] {
    const start = this.descriptions.get(address);
    if (start === undefined) return [];
    const cursor = new Cursor(this.bytes, start);
    const { end } = cursor.extent();
    cursor.at += 8;
    let left = cursor.u32();
    cursor.take(cursor.uleb());
    const rules: FrameRule[] = [];
    const remembered = [];
    let rule = { register: RSP, offset: 8 };
    const advance = (length: number) => {
      rules.push({ ...rule, length });
      left -= length;
    };
    while (cursor.at < end) {
      const code = cursor.u8();
      if (code >> 6 === 1) advance(code & 63);
      else if (code >> 6 === 2) cursor.uleb();
      else if (code >> 6 === 3) continue;
      else if (code === Code.AdvanceLoc1) advance(cursor.u8());
      else if (code === Code.AdvanceLoc2) advance(cursor.u16());
      else if (code === Code.AdvanceLoc4) advance(cursor.u32());
      else if (code === Code.RememberState) remembered.push(rule);
      else if (code === Code.RestoreState) rule = remembered.pop() ?? rule;
      else if (code === Code.DefCfa) rule = { register: cursor.uleb(), offset: cursor.uleb() };
      else if (code === Code.DefCfaRegister) rule = { ...rule, register: cursor.uleb() };
      else if (code === Code.DefCfaOffset) rule = { ...rule, offset: cursor.uleb() };
      else if (code === Code.DefCfaExpression || code === Code.Expression || code === Code.ValExpression) {
        if (code === Code.DefCfaExpression) rule = { register: NO_REGISTER, offset: 0 };
        else cursor.uleb();
        cursor.take(cursor.uleb());
      } else {
        const count = OPERANDS[code];
        if (count === undefined) return [];
        for (let operand = 0; operand < count; operand++) cursor.uleb();
      }
    }
    advance(left);
    return rules;
  }
}
