// Follows each thread's calls, to know whose line is behind a library's access, and where the large locals are.
import { Entry, StreamLimit } from '../../src/programs/stream/codes';
import { addBlock, Block, findBlock, makeBlock, Region, release, UNNAMED } from './blocks';
import * as host from './host';
import { GOLDEN, Items, make, Table } from './memory';
import { Local, Segment } from './segments';

@unmanaged
class Frame {
  /** Where its return address is. */
  slot: u64;
  /** The caller's. */
  context: i32;
  call: i32;
}

@unmanaged
class LiveLocal {
  block: Block;
  /** How many frames there were when it was made. */
  depth: i32;
}

/** A range has become part of a thread's stack, or of no local any more. */
@unmanaged
export class StackChange {
  start: u64;
  size: u64;
  region: Region;
  record: i32;
}

const STACK_CHANGES = memory.data(offsetof<Items<StackChange>>() * StreamLimit.Slots);
/** Those of the open batch. */
let stackChanges = stackChangesOf(0);

export function stackChangesOf(slot: i32): Items<StackChange> {
  return changetype<Items<StackChange>>(STACK_CHANGES + slot * offsetof<Items<StackChange>>());
}

export function startStackChanges(slot: i32): void {
  stackChanges = stackChangesOf(slot);
  stackChanges.length = 0;
}

function noteChange(record: i32, block: Block, region: Region | null): void {
  const change = stackChanges.push();
  change.start = block.start;
  change.size = block.size;
  change.region = changetype<Region>(region);
  change.record = record;
}

@unmanaged
export class Thread {
  context: i32;
  core: i32;
  isInside: bool;
  frames: Items<Frame>;
  locals: Items<LiveLocal>;
  /** Its length stops at the lowest local, so that no action which remembers it mistakes a local for it. */
  stack: Block;

  start(index: i32, start: u64, size: u64, record: i32): void {
    this.context = this.frames.length = 0;
    this.dropLocals(0, record);
    if (this.stack != UNNAMED) release(this.stack);
    this.stack = makeBlock(changetype<Region>(host.stackRegion(index)), start, size);
    this.stack.isStack = true;
    noteChange(record, this.stack, this.stack.region);
  }

  /** Leaves every frame at or below a slot. `longjmp` and exceptions leave several at once. */
  @inline
  unwindTo(slot: u64, record: i32): void {
    const frames = this.frames;
    while (frames.length > 0 && frames.at(frames.length - 1).slot <= slot)
      this.context = frames.at(--frames.length).context;
    if (this.locals.length > 0) this.dropLocals(frames.length + 1, record);
  }

  @inline
  call(slot: u64, segment: Segment): void {
    const frame = this.frames.push();
    frame.slot = slot;
    frame.context = this.context;
    frame.call = segment.id;
  }

  /** Drops those of this depth and deeper. */
  dropLocals(depth: i32, record: i32): void {
    const locals = this.locals;
    if (locals.length == 0 || locals.at(locals.length - 1).depth < depth) return;
    while (locals.length > 0 && locals.at(locals.length - 1).depth >= depth) {
      const block = locals.at(--locals.length).block;
      noteChange(record, block, this.stack.region);
      release(block);
    }
    this.stack.length =
      locals.length > 0 ? locals.at(locals.length - 1).block.start - this.stack.start : this.stack.size;
  }

  /** A function starts. Its locals come with the highest first. */
  addLocals(locals: Items<Local>, record: i32): void {
    const depth = this.frames.length;
    if (depth == 0) return;
    this.dropLocals(depth, record);
    for (let nth = 0; nth < locals.length; nth++) {
      const local = locals.at(nth);
      const start = this.frames.at(depth - 1).slot + 8 + local.offset;
      if (!this.stack.has(start + local.size - 1)) continue;
      const live = this.locals.push();
      live.depth = depth;
      live.block = makeBlock(local.region, start, local.size);
      this.stack.length = start - this.stack.start;
    }
  }

  /** Null if the address is not on its stack. */
  @inline
  blockAt(address: u64): Block | null {
    const stack = this.stack;
    if (address - stack.start >= stack.size) return null;
    for (let nth = stack.has(address) ? -1 : this.locals.length - 1; nth >= 0; nth--) {
      const block = this.locals.at(nth).block;
      if (block.start > address) break;
      if (block.has(address)) return block;
    }
    return stack;
  }
}

const THREADS = memory.data(4 * (Entry.FirstSegment - Entry.FirstThread));
export let threadCount = 0;
let coreCount = 1;

export function setCores(count: i32): void {
  coreCount = count;
}

export function threadAt(index: i32): Thread {
  for (; threadCount <= index; threadCount++) {
    const thread = make<Thread>();
    thread.core = threadCount % coreCount;
    thread.frames = make<Items<Frame>>();
    thread.locals = make<Items<LiveLocal>>();
    thread.stack = UNNAMED;
    store<Thread>(THREADS + 4 * threadCount, thread);
  }
  return load<Thread>(THREADS + 4 * index);
}

export function blockOf(thread: Thread, address: u64): Block {
  let block = thread.blockAt(address);
  if (!block) block = findBlock(address);
  for (let index = 0; !block && threadCount > 1 && index < threadCount; index++)
    block = threadAt(index).blockAt(address);
  return block ? block : UNNAMED;
}

/** By a hash of the calls on the stack: one more than the region. */
const allocationRegions = Table.create();
const CALLS = memory.data(4 * StreamLimit.AllocationDepth);

/** The thread has just returned from the allocator, so the frame above the top is still that of the call. */
export function allocate(thread: Thread, start: u64, size: u64, isMapping: bool): void {
  const frames = thread.frames;
  if (frames.start == 0) return;
  const count = min(frames.length + 1, StreamLimit.AllocationDepth);
  let hash = u64(isMapping);
  for (let nth = 0; nth < count; nth++) {
    const call = frames.at(frames.length - nth).call;
    store<i32>(CALLS + 4 * nth, call);
    hash = rotl<u64>((hash + call) * GOLDEN, 29);
  }
  let found = allocationRegions.get(hash);
  if (found == 0)
    allocationRegions.add(hash, (found = host.allocationRegion(CALLS, count, size as f64, isMapping) + 1));
  if (found > 1) addBlock(changetype<Region>(found - 1), start, size, false);
}
