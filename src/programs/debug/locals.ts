import { type FrameRule, RBP, RSP } from './call-frames';
import { Cursor } from './cursor';
import { At, Op, Tag } from './dwarf-codes';
import type { Entry } from './entry';
import { variableOf } from './globals';
import type { Variable } from './program-object';
import { sizeOf } from './types';

const RETURN_ADDRESS = 8;

/** From the frame base, if the whole variable stays in one slot. */
function slotOf(variable: Entry): number | undefined {
  const location = variable.expression(At.Location);
  if (location?.[0] !== Op.Fbreg) return undefined;
  const cursor = new Cursor(location, 1);
  const offset = cursor.sleb();
  return cursor.at === location.length ? offset : undefined;
}

/** DWARF 2 has no word for the canonical frame address. GCC lists where it is, starting with the stack pointer plus 8. */
function isListedFrameAddress(code: Entry): boolean {
  const list = code.unit.version === 2 ? code.number(At.FrameBase) : undefined;
  if (list === undefined) return false;
  const first = new Cursor(code.unit.elf.section('.debug_loc'), list + 16);
  return first.u16() === 2 && first.u8() === Op.RspPlus && first.sleb() === RETURN_ADDRESS;
}

/** Where the frame base is, from the canonical frame address. The locals reach `top` bytes above it. */
function frameBaseOf(code: Entry, rules: () => FrameRule[], top: number): number | undefined {
  const base = code.expression(At.FrameBase);
  if (base?.[0] === Op.CallFrameCfa) {
    if (base.length === 1) return 0;
    const cursor = new Cursor(base, 2);
    const offset = cursor.sleb();
    return base[1] === Op.Consts && cursor.u8() === Op.Plus && cursor.at === base.length ? offset : undefined;
  }
  if (!base) return isListedFrameAddress(code) ? 0 : undefined;
  if (base.length !== 1) return undefined;
  const framed = rules().find(({ register }) => register === RBP);
  if (base[0] === Op.Rbp) return framed && -framed.offset;
  // With a frame pointer, the stack pointer is the base only if it was realigned.
  if (base[0] !== Op.Rsp || framed) return undefined;
  // The stack pointer also moves in the prologue, and while arguments are pushed, but those are short.
  const lengths = new Map<number, number>();
  for (const { register, offset, length } of rules())
    if (register === RSP && offset >= top + RETURN_ADDRESS) lengths.set(-offset, (lengths.get(-offset) ?? 0) + length);
  return [...lengths].sort((a, b) => b[1] - a[1]).at(0)?.[0];
}

export function largeLocalsOf(code: Entry, leastSize: number, rules: () => FrameRule[]): Variable[] {
  const locals = new Map<string, Variable>();
  for (const entry of code.descendants([Tag.Variable], [Tag.Block, Tag.Inlined])) {
    const slot = slotOf(entry);
    if (slot === undefined) continue;
    const { type } = entry;
    const size = sizeOf(type) ?? 0;
    const name = size > 0 && size >= leastSize ? entry.name : undefined;
    // A function that is inlined twice may use one slot both times.
    if (name) locals.set(`${slot} ${size} ${name}`, variableOf(name, slot, size, type));
  }
  if (locals.size === 0) return [];
  const all = [...locals.values()].sort((a, b) => a.address - b.address);
  const base = frameBaseOf(code, rules, Math.max(...all.map(({ address, size }) => address + size)));
  if (base === undefined) return [];
  const overlap = (a: Variable, b: Variable) =>
    a !== b && a.address < b.address + b.size && b.address < a.address + a.size;
  return all
    .filter(
      (local) => base + local.address + local.size <= -RETURN_ADDRESS && !all.some((other) => overlap(local, other)),
    )
    .map((local) => ({ ...local, address: base + local.address }));
}
