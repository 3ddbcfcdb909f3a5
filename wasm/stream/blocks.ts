// The program's named data. A program may allocate millions of blocks, so finding, adding or removing one takes constant time.
import { StreamLimit } from '../../src/programs/stream/codes';
import { make, Table } from './memory';

export const PAGE_BITS = 12;
const PAGE_BYTES: u64 = 1 << PAGE_BITS;
const GRANULE_BITS = 3;
/** A larger block is a reservation, and listing its pages would take too long. */
const LARGEST_BLOCK: u64 = (64 as u64) << 30;

/** All the blocks that have one name. */
@unmanaged
export class Region {
  /** Zero unless its blocks hold structs. */
  structSize: u32;
  /** For each byte of the struct, the index of its field, in 16 bits. */
  fieldIndexes: usize;
  /** For each field, its accesses and its misses, as floats. */
  fieldCounts: usize;
  spareBlocks: Block | null;
  newest: Block | null;
}

@unmanaged
export class Block {
  start: u64;
  /** An address belongs to the block only within this. It is zero once the block is released. */
  length: u64;
  /** Zero unless the block is a whole number of its region's structs. */
  structSize: u32;
  /** Null for data with no name. A block never changes its region, so whoever remembers it need not check. */
  region: Region | null;
  size: u64;
  /** A global that ends in the granule where this one starts. */
  before: Block | null;
  nextSpare: Block | null;
  /** The batch in which it was made, and the last stored part that has declared it. */
  madeIn: i32;
  declaredIn: i32;
  isStack: bool;

  @inline
  has(address: u64): bool {
    return address - this.start < this.length;
  }

  /** It must have structs. */
  @inline
  fieldAt(offset: u64): i32 {
    const size = this.structSize;
    const inStruct = offset >> 32 == 0 ? (offset as u32) % size : ((offset % (size as u64)) as u32);
    return load<u16>(changetype<Region>(this.region).fieldIndexes + 2 * inStruct);
  }
}

@unmanaged
export class Page {
  /** A block that covers all of it. */
  whole: Block | null;
  /** For each granule, the last block that was put there. */
  granules: usize;
  /** The region of all the heap blocks that it has had, unless they are mixed. */
  region: Region | null;
  isMixed: bool;
  declaredIn: i32;
}

export const UNNAMED = make<Block>();

const pages = Table.create();
/** By slot: the blocks that its batch released. Records may point to them until the slot comes round again. */
const RELEASED = memory.data(4 * StreamLimit.Slots);
let released = RELEASED;
export let batchNumber = 0;

export function startBatch(slot: i32): void {
  batchNumber++;
  released = RELEASED + 4 * slot;
  while (load<usize>(released) != 0) {
    const block = load<Block>(released);
    const region = changetype<Region>(block.region);
    store<Block | null>(released, block.nextSpare);
    block.nextSpare = region.spareBlocks;
    region.spareBlocks = block;
  }
}

export function makeBlock(region: Region, start: u64, size: u64): Block {
  const spare = region.spareBlocks;
  const block = spare ? spare : make<Block>();
  if (spare) region.spareBlocks = spare.nextSpare;
  block.start = start;
  region.newest = block;
  block.length = block.size = size;
  block.region = region;
  block.structSize = region.structSize != 0 && size % (region.structSize as u64) == 0 ? region.structSize : 0;
  block.before = null;
  block.madeIn = batchNumber;
  block.declaredIn = 0;
  block.isStack = false;
  return block;
}

export function release(block: Block): void {
  block.length = 0;
  block.nextSpare = load<Block | null>(released);
  store<Block>(released, block);
}

export function pageOf(address: u64): Page | null {
  return changetype<Page | null>(pages.get(address >> PAGE_BITS));
}

function granuleOf(page: Page, address: u64): usize {
  return page.granules + 4 * (((address & (PAGE_BYTES - 1)) as i32) >> GRANULE_BITS);
}

/** Entries are never cleared: a block that has been released, or has moved, no longer has the address. */
export function findBlock(address: u64): Block | null {
  const page = pageOf(address);
  if (!page) return null;
  let block = changetype<Block | null>(page.granules == 0 ? 0 : load<u32>(granuleOf(page, address)));
  while (block) {
    if (block.has(address)) return block;
    block = block.before;
  }
  const whole = page.whole;
  return whole && whole.has(address) ? whole : null;
}

/** Globals must come in the order of their addresses. A block takes the place of one that it starts in. */
export function addBlock(region: Region, start: u64, size: u64, isGlobal: bool): void {
  if (size > LARGEST_BLOCK) return;
  const outer = findBlock(start);
  if (outer) outer.length = 0;
  const block = makeBlock(region, start, size);
  if (isGlobal) block.before = findNeighbour(start);
  const end = start + size;
  for (let from = start; from < end; from = (from | (PAGE_BYTES - 1)) + 1)
    enter(block, from, min(end, (from | (PAGE_BYTES - 1)) + 1), isGlobal);
}

function findNeighbour(start: u64): Block | null {
  let neighbour: Block | null = null;
  for (let address = start & ~((1 << GRANULE_BITS) - 1); address < start; address++) {
    const block = findBlock(address);
    if (block) neighbour = block;
  }
  return neighbour;
}

/** Enters the part of a block that is in one page. */
function enter(block: Block, from: u64, to: u64, isGlobal: bool): void {
  let page = pageOf(from);
  if (!page) pages.add(from >> PAGE_BITS, changetype<usize>((page = make<Page>())));
  if (isGlobal || (page.region && page.region != block.region)) page.isMixed = true;
  page.region = block.region;
  if (to - from == PAGE_BYTES) {
    page.whole = block;
    return;
  }
  if (page.granules == 0) page.granules = heap.alloc(4 << (PAGE_BITS - GRANULE_BITS));
  const last = granuleOf(page, to - 1);
  for (let granule = granuleOf(page, from); granule <= last; granule += 4) store<Block>(granule, block);
}
