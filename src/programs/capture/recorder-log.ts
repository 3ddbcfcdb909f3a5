// Reads what recorder/log.h writes.
import { Operation } from '../../trace/records';
import { AddressPlan, PAGE } from './address-plan';

const enum Kind {
  End,
  Read,
  Write,
  Modify,
  Switch,
  ThreadEnd,
  Image,
  Heap,
  Libraries,
  Stack,
  Block,
  BlockSize,
  Callers,
  Capped,
  DiskFull,
  UnseenWait,
  Mapping,
  Arguments,
}

export const ENTRY_BYTES = 16;

/** Addresses are those of the plan, and `code` is an instruction's address in the program's file, or zero. */
export interface LogListener {
  access(operation: Operation, address: number, size: number, code: number): void;
  /** What follows is of this thread, from this time on. */
  switchTo(thread: number, clock: number): void;
  threadEnds(): void;
  stack(start: number, end: number): void;
  /** `calls` has the allocation's own first. */
  block(start: number, size: number, calls: number[]): void;
}

export class LogReader {
  /** Why the recorder stopped the program, if it did. */
  stop: 'cap' | 'disk' | undefined;
  hasUnseenWait = false;
  private readonly plan = new AddressPlan();
  private block = { start: 0, size: 0, calls: [0] };

  constructor(private readonly listener: LogListener) {}

  /** Takes whole entries. */
  push(words: Uint32Array): void {
    const { plan, listener } = this;
    for (let at = 0; at < words.length; at += ENTRY_BYTES / 4) {
      const kind: Kind = words[at + 3] & 0xff;
      if (kind === Kind.End) return;
      if (kind > Kind.Modify) {
        this.readEvent(kind, words[at + 1], words[at], words[at + 2]);
        continue;
      }
      const operation = kind === Kind.Read ? Operation.Read : kind === Kind.Write ? Operation.Write : Operation.Modify;
      listener.access(operation, plan.place(words[at + 1], words[at]), words[at + 3] >>> 8, words[at + 2]);
    }
  }

  private readEvent(kind: Kind, high: number, low: number, code: number): void {
    const { plan, listener, block } = this;
    const value = high * 2 ** 32 + low;
    if (kind === Kind.Switch) listener.switchTo(code, value);
    else if (kind === Kind.ThreadEnd) listener.threadEnds();
    else if (kind === Kind.Image) plan.addImage(value, (code + 1) * PAGE);
    else if (kind === Kind.Heap) plan.addHeap(value);
    else if (kind === Kind.Libraries) plan.addLibraries(value);
    else if (kind === Kind.Stack) listener.stack(...plan.addStack(value, code * PAGE));
    else if (kind === Kind.Block) this.block = { start: value, size: 0, calls: [code] };
    else if (kind === Kind.BlockSize) this.block = { ...block, size: value, calls: [...block.calls, code] };
    else if (kind === Kind.Callers)
      listener.block(plan.addBlock(block.start, block.size), block.size, [...block.calls, low, high, code]);
    else if (kind === Kind.Mapping) plan.addMapping(value, code * PAGE);
    else if (kind === Kind.Arguments) plan.addArguments(value);
    else if (kind === Kind.UnseenWait) this.hasUnseenWait = true;
    else this.stop = kind === Kind.Capped ? 'cap' : 'disk';
  }
}
